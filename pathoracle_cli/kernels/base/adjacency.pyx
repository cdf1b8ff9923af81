"""Adjacency arrays. Each vertex's arcs are sorted by (weight, head), so a search may stop early."""

from libc.math cimport INFINITY
from libc.stdlib cimport qsort

from pathoracle_cli.kernels.base.common cimport i32, i64

import numpy as np

cdef enum:
    LONGEST_INSERTION_SORT = 24

cdef struct Arc:
    double weight
    i32 head
    i32 backward    # whether the input has it from head to tail

ARC = np.dtype([("weight", "f8"), ("head", "i4"), ("backward", "i4")])


cdef inline int compare(const void* left, const void* right) noexcept nogil:
    cdef const Arc* a = <const Arc*>left
    cdef const Arc* b = <const Arc*>right
    if a.weight != b.weight:
        return -1 if a.weight < b.weight else 1
    return a.head - b.head


cdef void sort_arcs(Arc* arcs, i64 count) noexcept nogil:
    cdef i64 i, hole
    cdef Arc arc
    if count > LONGEST_INSERTION_SORT:
        qsort(arcs, count, sizeof(Arc), compare)
        return
    for i in range(1, count):
        arc, hole = arcs[i], i
        while hole and compare(&arc, &arcs[hole - 1]) < 0:
            arcs[hole] = arcs[hole - 1]
            hole -= 1
        arcs[hole] = arc


def link(
    i64 n, const i32[::1] tails, const i32[::1] heads, const double[::1] weights, bint directed
):
    """Turn edges into (first_out, head, weight), without loops or parallel edges.

    Also counts the edges that the input gave in both directions: (mutual, of those uneven).
    """
    first_out = np.zeros(n + 2, np.int32)
    all_arcs = np.empty(tails.shape[0] * (1 if directed else 2) + 1, ARC)
    cdef i32[::1] first = first_out
    cdef Arc[::1] arcs = all_arcs
    cdef i32[::1] kept_at = np.full(n, -1, np.int32)
    cdef double[:, ::1] lightest
    cdef i64 i, u, v, start = 0, stop, begin, kept = 0, mutual = 0, uneven = 0
    cdef Arc arc
    with nogil:
        for i in range(tails.shape[0]):
            if tails[i] != heads[i]:
                first[tails[i] + 2] += 1
                first[heads[i] + 2] += not directed
    lightest = np.empty((first_out.max(), 2))
    with nogil:
        for u in range(n):
            first[u + 2] += first[u + 1]
        for i in range(tails.shape[0]):
            u, v = tails[i], heads[i]
            if u != v:
                arcs[first[u + 1]] = Arc(weights[i], v, 0)
                first[u + 1] += 1
                if not directed:
                    arcs[first[v + 1]] = Arc(weights[i], u, 1)
                    first[v + 1] += 1
        for u in range(n):
            begin, stop = kept, first[u + 1]
            for i in range(start, stop):
                arc = arcs[i]
                if kept_at[arc.head] < begin:
                    kept_at[arc.head] = kept
                    arcs[kept] = arc
                    lightest[kept - begin, 0] = lightest[kept - begin, 1] = INFINITY
                    kept += 1
                v = kept_at[arc.head] - begin
                lightest[v, arc.backward] = min(lightest[v, arc.backward], arc.weight)
            for v in range(kept - begin):
                arcs[begin + v].weight = min(lightest[v, 0], lightest[v, 1])
                if max(lightest[v, 0], lightest[v, 1]) < INFINITY:
                    mutual += 1
                    uneven += lightest[v, 0] != lightest[v, 1]
            sort_arcs(&arcs[begin], kept - begin)
            first[u + 1], start = kept, stop
    head, weight = all_arcs["head"][:kept].copy(), all_arcs["weight"][:kept].copy()
    return first_out[:n + 1], head, weight, mutual // 2, uneven // 2


def find_arcs(graph, const i32[::1] tails, const i32[::1] heads, const double[::1] weights):
    """The number of each given arc in the graph, or -1 where it has none of that weight."""
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    cdef const double[::1] weight = graph.weight
    result = np.full(tails.shape[0], -1, np.int32)
    cdef i32[::1] found = result
    cdef i64 i, low, high, middle
    with nogil:
        for i in range(tails.shape[0]):
            low, high = first_out[tails[i]], first_out[tails[i] + 1]
            while low < high:
                middle = (low + high) >> 1
                if weight[middle] == weights[i] and head[middle] == heads[i]:
                    found[i] = middle
                    break
                if weight[middle] < weights[i] or (
                    weight[middle] == weights[i] and head[middle] < heads[i]
                ):
                    low = middle + 1
                else:
                    high = middle
    return result


def gather(graph, const i32[::1] seeds, const i32[::1] within, i64 size):
    """Cut the graph into connected groups of at most `size` vertices, by breadth-first search.

    Groups start at the `seeds` in turn, and stay inside one group of `within`.
    Returns the vertices group by group, and each vertex's group.
    """
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    vertices, groups = np.empty(graph.n, np.int32), np.full(graph.n, -1, np.int32)
    cdef i32[::1] order = vertices, group = groups
    cdef i64 i, arc, scanned, full, placed = 0
    cdef i32 seed, v, count = 0
    with nogil:
        for i in range(seeds.shape[0]):
            seed = seeds[i]
            if group[seed] >= 0:
                continue
            scanned, full = placed, placed + size
            group[seed], order[placed] = count, seed
            placed += 1
            while scanned < placed < full:
                for arc in range(first_out[order[scanned]], first_out[order[scanned] + 1]):
                    v = head[arc]
                    if group[v] < 0 and within[v] == within[seed] and placed < full:
                        group[v], order[placed] = count, v
                        placed += 1
                scanned += 1
            count += 1
    return vertices, groups


def longest_chains(graph):
    """For each vertex, the most arcs of a path that ends there, in a graph without cycles."""
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    cdef i64 n = graph.n
    result = np.zeros(n, np.int32)
    cdef i32[::1] length = result, ready = np.empty(n, np.int32)
    cdef i64[::1] waiting = np.bincount(graph.head, minlength=n)
    cdef i64 u, v, arc, done = 0, count = 0
    with nogil:
        for u in range(n):
            if not waiting[u]:
                ready[count], count = u, count + 1
        while done < count:
            u, done = ready[done], done + 1
            for arc in range(first_out[u], first_out[u + 1]):
                v = head[arc]
                length[v], waiting[v] = max(length[v], length[u] + 1), waiting[v] - 1
                if not waiting[v]:
                    ready[count], count = v, count + 1
    return result
