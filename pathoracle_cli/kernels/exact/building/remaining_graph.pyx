"""What is left of a graph while its vertices are contracted, round by round.

A vertex that is gone keeps its links as they were. They all lead up, to vertices that outlast it.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from pathoracle_cli.kernels.base.common cimport IN, OUT, i32, i64
from pathoracle_cli.kernels.base.memory cimport resize

import numpy as np

NEW_SHORTCUT = np.dtype(
    [("weight", "f8"), ("tail", "i4"), ("head", "i4"), ("to_tail", "i4"), ("to_head", "i4")]
)

cdef enum:
    # Room for links beyond a vertex's own, so that most lists never move.
    SPARE = 1
    MOST_HOPS = 1 << 29


@cython.final
cdef class RemainingGraph:
    def __init__(self, graph, bint symmetric):
        """In a `symmetric` graph each arc has a reverse of the same weight."""
        self.n, self.arcs, self.sides = graph.n, len(graph.head), 1 if symmetric else 2
        self.state, self.touched = np.zeros((2, self.n), np.uint8)
        self.depth = np.zeros(self.n, np.int32)
        self.link_capacity = self.sides * (self.arcs + SPARE * self.n)
        self.links = <Link*>resize(NULL, self.link_capacity * sizeof(Link))
        self.spans = <Span*>resize(NULL, self.sides * self.n * sizeof(Span))
        self.make_spans(graph)
        if symmetric:
            self.add_edges(graph)
        else:
            self.add_arcs(graph)

    def __dealloc__(self):
        free(self.links)
        free(self.spans)
        free(self.shortcuts)

    cdef make_spans(self, graph):
        """Give each list room for the graph's own arcs."""
        cdef const i32[::1] first_out = graph.first_out, head = graph.head
        cdef i64 i, v, arc
        with nogil:
            memset(self.spans, 0, self.sides * self.n * sizeof(Span))
            for v in range(self.n):
                span_of(self, v, OUT).room += first_out[v + 1] - first_out[v]
            if self.sides == 2:
                for arc in range(self.arcs):
                    span_of(self, head[arc], IN).room += 1
            for i in range(self.sides * self.n):
                self.spans[i].start = self.link_count
                self.spans[i].room += SPARE
                self.link_count += self.spans[i].room

    cdef add_edges(self, graph):
        """An arc and its reverse are one link, which has the number of the first."""
        cdef const i32[::1] first_out = graph.first_out, head = graph.head
        cdef const i32[::1] reverse = graph.reverse_arcs
        cdef const double[:] weight = graph.weight
        cdef i64 v, arc, link_id
        with nogil:
            for v in range(self.n):
                for arc in range(first_out[v], first_out[v + 1]):
                    link_id = 2 * arc if arc < reverse[arc] else 2 * reverse[arc] + 1
                    self.add_link(span_of(self, v, OUT), Link(weight[arc], head[arc], link_id))

    cdef add_arcs(self, graph):
        cdef const i32[::1] first_out = graph.first_out, head = graph.head
        cdef const double[:] weight = graph.weight
        cdef i64 v, arc
        with nogil:
            for v in range(self.n):
                for arc in range(first_out[v], first_out[v + 1]):
                    self.add_link(span_of(self, v, OUT), Link(weight[arc], head[arc], 2 * arc))
                    self.add_link(span_of(self, head[arc], IN), Link(weight[arc], v, 2 * arc + 1))

    def degrees(self, const i32[::1] vertices):
        """How many links each has, as the rows OUT and IN."""
        result = np.empty((2, vertices.shape[0]), np.int64)
        cdef i64[:, ::1] degree = result
        cdef i64 i, side
        with nogil:
            for i in range(vertices.shape[0]):
                for side in range(2):
                    degree[side, i] = span_of(self, vertices[i], side).count
        return result

    def choose(self, const i32[::1] candidates, i64 most):
        """Choose up to `most` of the candidates in turn, but no two neighbours.

        Returns (those chosen, their neighbours).
        """
        lists = np.empty((2, self.n), np.int32)
        cdef i32[::1] chosen = lists[0], neighbours = lists[1]
        cdef i64 i, j, side, count = 0, touched = 0
        cdef i32 v, w
        cdef Span* span
        with nogil:
            for i in range(candidates.shape[0]):
                v = candidates[i]
                if self.touched[v] or count == most:
                    continue
                self.state[v], chosen[count] = CHOSEN, v
                count += 1
                for side in range(self.sides):
                    span = span_of(self, v, side)
                    for j in range(span.start, span.start + span.count):
                        w = self.links[j].head
                        self.depth[w] = max(self.depth[w], self.depth[v] + 1)
                        if not self.touched[w]:
                            self.touched[w], neighbours[touched] = True, w
                            touched += 1
            for i in range(touched):
                self.touched[neighbours[i]] = False
        return np.sort(lists[0, :count]), np.sort(lists[1, :touched])

    def remove(self, const i32[::1] chosen, const NewShortcut[::1] shortcuts):
        """Put shortcuts in place of the chosen vertices. Their neighbours then need `tidy`."""
        cdef i64 i
        with nogil:
            for i in range(chosen.shape[0]):
                self.state[chosen[i]] = GONE
            for i in range(shortcuts.shape[0]):
                self.add_shortcut(shortcuts[i])

    cdef int add_shortcut(self, NewShortcut shortcut) except -1 nogil:
        cdef i32 link_id = 2 * (self.arcs + self.shortcut_count)
        cdef i64 hops = hops_of(self, shortcut.to_tail) + hops_of(self, shortcut.to_head)
        if self.shortcut_count == self.shortcut_capacity:
            self.shortcut_capacity = 2 * self.shortcut_count + 64
            self.shortcuts = <Shortcut*>resize(
                self.shortcuts, self.shortcut_capacity * sizeof(Shortcut)
            )
        self.shortcuts[self.shortcut_count] = Shortcut(
            shortcut.to_tail, shortcut.to_head, min(hops, MOST_HOPS)
        )
        self.shortcut_count += 1
        self.add_link(
            span_of(self, shortcut.tail, OUT), Link(shortcut.weight, shortcut.head, link_id)
        )
        self.add_link(
            span_of(self, shortcut.head, IN), Link(shortcut.weight, shortcut.tail, link_id + 1)
        )
        return 0

    cdef int add_link(self, Span* span, Link link) except -1 nogil:
        if span.count == span.room:
            span.room = 2 * span.room + 2
            if self.link_count + span.room > self.link_capacity:
                self.link_capacity += self.link_count // 4 + span.room
                self.links = <Link*>resize(self.links, self.link_capacity * sizeof(Link))
            memcpy(self.links + self.link_count, self.links + span.start, span.count * sizeof(Link))
            span.start = self.link_count
            self.link_count += span.room
        self.links[span.start + span.count] = link
        span.count += 1
        return 0

    def links_of(self, const i32[::1] vertices, int side):
        """Their links on one side, as (first, head, weight, link_id)."""
        first = np.concatenate(([0], np.cumsum(self.degrees(vertices)[side]))).astype(np.int32)
        size = first[vertices.shape[0]]
        arrays = first, np.empty(size, np.int32), np.empty(size), np.empty(size, np.int32)
        cdef i32[::1] head = arrays[1], link_id = arrays[3]
        cdef double[::1] weight = arrays[2]
        cdef i64 i, j, done = 0
        cdef Span* span
        with nogil:
            for i in range(vertices.shape[0]):
                span = span_of(self, vertices[i], side)
                for j in range(span.start, span.start + span.count):
                    head[done], weight[done] = self.links[j].head, self.links[j].weight
                    link_id[done] = self.links[j].link_id
                    done += 1
        return arrays

    def put_landmarks_last(self, const i32[::1] vertices, int side):
        """In these vertices' lists, move the links to the vertices that are left to the end."""
        cdef i64 i, j, front
        cdef Span* span
        with nogil:
            for i in range(vertices.shape[0]):
                span = span_of(self, vertices[i], side)
                front = span.start
                for j in range(span.start, span.start + span.count):
                    if self.state[self.links[j].head] == GONE:
                        self.links[front], self.links[j] = self.links[j], self.links[front]
                        front += 1

    def halves(self):
        """For each shortcut, the links from its middle vertex to its tail and to its head."""
        result = np.empty((self.shortcut_count, 2), np.int32)
        cdef i32[:, ::1] half = result
        cdef i64 i
        for i in range(self.shortcut_count):
            half[i, 0], half[i, 1] = self.shortcuts[i].to_tail, self.shortcuts[i].to_head
        return result
