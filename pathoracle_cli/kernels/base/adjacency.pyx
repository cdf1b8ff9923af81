"""Finds arcs, groups of close vertices and long chains in adjacency arrays."""

from pathoracle_cli.kernels.base.common cimport i32, i64

import numpy as np


def find_arcs(graph, const i32[::1] tails, const i32[::1] heads, const double[:] weights):
    """The number of each given arc in the graph, or -1 where it has none of that weight."""
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    cdef const double[:] weight = graph.weight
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
