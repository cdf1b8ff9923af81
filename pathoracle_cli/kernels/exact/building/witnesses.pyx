"""Finds the shortcuts that contracting a vertex takes: those for which there is no witness.

A witness is another path that is no longer. Missing one costs a shortcut, never a wrong answer.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.common cimport IN, OUT, i32, i64, scramble
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.base.queue cimport (
    Queue, clear, close_queue, open_queue, pop, push, smallest
)
from pathoracle_cli.kernels.exact.building.remaining_graph cimport (
    CHOSEN, GONE, Link, NewShortcut, RemainingGraph, Span, hops_of, span_of
)

import numpy as np

from pathoracle_cli.kernels.exact.building.remaining_graph import NEW_SHORTCUT

cdef enum:
    # A search does not go on from a vertex with more links, or a hub would make it quadratic.
    HUB = 160
    # How many vertices a search settles to rate a vertex, and to contract it.
    SETTLED_TO_RATE = 5
    SETTLED_TO_CONTRACT = 60
    # It stops too once it has scanned this many links for each of those.
    LINKS_PER_SETTLED = 32

# Two vertices of one round must not each be the other's witness. So a path through an earlier one
# counts as longer by this share of the search's radius, and wins only if it is truly shorter.
cdef double HANDICAP = 2.0 ** -30
cdef double TINY = 1e-300

# The parts of a vertex's importance, beside 1 for the hops that contracting it adds. Weight on the
# links keeps the hierarchy small, and weight on the depth keeps its searches short.
cdef double COST_OF_LINKS = 2
cdef double COST_OF_DEPTH = 0.5
cdef double COST_OF_CHANCE = 1e-12

# What a search for witnesses knows of a vertex.
cdef struct WitnessState:
    double distance
    double wanted       # a path of at most this length is a witness; -1 if none is wanted


@cython.final
cdef class Witnesses:
    """Works on some of a round's vertices, while other threads work on others with their own."""

    cdef RemainingGraph graph
    cdef WitnessState[::1] states
    cdef i32[::1] reached, position
    cdef Queue queue
    cdef NewShortcut* found
    cdef i64 count, capacity, reached_count, scanned

    def __init__(self, RemainingGraph graph):
        states = np.empty(graph.n, [("distance", "f8"), ("wanted", "f8")])
        states[:] = INFINITY, -1
        self.graph, self.states = graph, states
        self.reached, self.position = np.empty(graph.n + 1, np.int32), np.zeros(graph.n, np.int32)
        open_queue(&self.queue, 0)

    def __dealloc__(self):
        close_queue(&self.queue)
        free(self.found)

    def rate(self, const i32[::1] vertices, float[::1] importance):
        """Set how much each would cost to contract. Returns the links scanned."""
        cdef i64 i
        self.scanned = 0
        with nogil:
            for i in range(vertices.shape[0]):
                self.count = 0
                self.find_shortcuts(vertices[i], SETTLED_TO_RATE)
                importance[vertices[i]] = self.cost(vertices[i])
        return self.scanned

    def shortcuts(self, const i32[::1] vertices):
        """The shortcuts that contracting them takes, and the links scanned."""
        cdef i64 i
        self.count = self.scanned = 0
        with nogil:
            for i in range(vertices.shape[0]):
                self.find_shortcuts(vertices[i], SETTLED_TO_CONTRACT)
        found = (<char*>self.found)[:self.count * sizeof(NewShortcut)] if self.count else b""
        return np.frombuffer(found, NEW_SHORTCUT), self.scanned

    def tidy(self, const i32[::1] vertices):
        """Drop their links to vertices that are gone, and all but the lightest to each other."""
        cdef i64 i, side
        with nogil:
            for i in range(vertices.shape[0]):
                for side in range(self.graph.sides):
                    self.tidy_span(span_of(self.graph, vertices[i], side))

    cdef int tidy_span(self, Span* span) except -1 nogil:
        cdef Link* links = self.graph.links + span.start
        cdef i64 i, at, kept = 0
        for i in range(span.count):
            if self.graph.state[links[i].head] == GONE:
                continue
            at = self.position[links[i].head]
            if at >= kept or links[at].head != links[i].head:
                self.position[links[i].head], links[kept] = kept, links[i]
                kept += 1
            elif links[i].weight < links[at].weight:
                links[at] = links[i]
        span.count = kept
        return 0

    cdef double cost(self, i32 v) except -1 nogil:
        """Of the shortcuts just found, beside the links that they replace. Chance breaks ties."""
        cdef i64 i, side, removed = 0, hops_removed = 0, hops_added = 0
        cdef Span* span
        for side in range(self.graph.sides):
            span = span_of(self.graph, v, side)
            removed += span.count
            for i in range(span.start, span.start + span.count):
                hops_removed += hops_of(self.graph, self.graph.links[i].link_id)
        for i in range(self.count):
            hops_added += hops_of(self.graph, self.found[i].to_tail)
            hops_added += hops_of(self.graph, self.found[i].to_head)
        return (
            COST_OF_LINKS * self.count / max(removed, 1)
            + <double>hops_added / max(hops_removed, 1)
            + COST_OF_DEPTH * self.graph.depth[v]
            + COST_OF_CHANCE * scramble(v)
        )

    cdef int find_shortcuts(self, i32 v, i64 most_settled) except -1 nogil:
        """Add to `found` each pair of links in and out of v that has no witness."""
        cdef Span into = span_of(self.graph, v, IN)[0], out = span_of(self.graph, v, OUT)[0]
        cdef Link* exits = self.graph.links + out.start
        cdef Link entry
        cdef i64 i, j, wanted, exit_count = out.count
        for i in range(into.count):
            entry, wanted = self.graph.links[into.start + i], 0
            if self.graph.sides == 1:   # one shortcut serves both directions
                exit_count = i
            for j in range(exit_count):
                if exits[j].head != entry.head:
                    self.states[exits[j].head].wanted = entry.weight + exits[j].weight
                    wanted += 1
            if wanted:
                self.search(entry.head, v, exits, exit_count, most_settled)
            for j in range(exit_count):
                if self.states[exits[j].head].wanted >= 0:
                    self.states[exits[j].head].wanted = -1
                    self.add(NewShortcut(
                        entry.weight + exits[j].weight,
                        entry.head, exits[j].head, entry.link_id, exits[j].link_id,
                    ))
        return 0

    cdef inline int add(self, NewShortcut shortcut) except -1 nogil:
        if self.count == self.capacity:
            self.capacity = 2 * self.count + 64
            self.found = <NewShortcut*>resize(self.found, self.capacity * sizeof(NewShortcut))
        self.found[self.count] = shortcut
        self.count += 1
        return 0

    cdef inline double radius_for(self, Link* exits, i64 count) except? -2 nogil:
        """The longest witness that is still wanted, or -1."""
        cdef double radius = -1
        cdef i64 j
        for j in range(count):
            radius = max(radius, self.states[exits[j].head].wanted)
        return radius

    cdef int search(self, i32 u, i32 v, Link* exits, i64 count, i64 most_settled) except -1 nogil:
        """From u, avoiding v. Where it finds a witness, none is `wanted` any more."""
        cdef double key = 0, radius = self.radius_for(exits, count)
        cdef double handicap = HANDICAP * radius + TINY
        cdef i64 i, settled = 0, enough = self.scanned + LINKS_PER_SETTLED * most_settled
        cdef Span span
        clear(&self.queue)
        self.reached[0], self.reached[1], self.reached_count = u, v, 2
        self.states[u].distance, self.states[v].distance = 0, -1
        while True:
            span = span_of(self.graph, u, OUT)[0]
            if key == self.states[u].distance and span.count <= HUB:
                if u < v and self.graph.state[u] == CHOSEN:
                    key += handicap
                if self.scan(span, key, radius):
                    radius = self.radius_for(exits, count)
                settled += 1
            key = smallest(&self.queue)
            if key > radius or settled == most_settled or self.scanned > enough:
                break
            u = pop(&self.queue)
        for i in range(self.reached_count):
            self.states[self.reached[i]].distance = INFINITY
        return 0

    cdef inline int scan(self, Span span, double base, double radius) except -1 nogil:
        """Returns whether it found a witness."""
        cdef Link* links = self.graph.links + span.start
        cdef WitnessState* of_head
        cdef double distance
        cdef bint witnessed = False
        cdef i64 i
        self.scanned += span.count + 1
        for i in range(span.count):
            of_head, distance = &self.states[links[i].head], base + links[i].weight
            if (distance <= radius) & (distance < of_head.distance):
                self.reached[self.reached_count] = links[i].head
                self.reached_count += of_head.distance == INFINITY
                of_head.distance = distance
                if distance <= of_head.wanted:
                    of_head.wanted, witnessed = -1, True
                push(&self.queue, distance, links[i].head)
        return witnessed
