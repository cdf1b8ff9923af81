"""Home paths and branching events: the distance-preserving oracle of §3."""

from pathoracle_cli.kernels.base.common cimport i32, i64, u8

import numpy as np


def lay_home_paths(i64 n, const i32[::1] tails, const i32[::1] heads):
    """Cover the vertices with disjoint paths, taking each edge in turn if it fits.

    Returns all vertices, path by path. Paths are in the order of their lower ends.
    """
    result = np.empty(n, np.int32)
    cdef i32[::1] order = result
    cdef i32[:, ::1] neighbours = np.full((n, 2), -1, np.int32)
    cdef i32[::1] other_end = np.arange(n, dtype=np.int32)
    cdef i64 i, placed = 0
    cdef i32 u, v, u_end, v_end, previous
    with nogil:
        for i in range(tails.shape[0]):
            u, v = tails[i], heads[i]
            if neighbours[u, 1] < 0 and neighbours[v, 1] < 0 and other_end[u] != v:
                neighbours[u, <int>(neighbours[u, 0] >= 0)] = v
                neighbours[v, <int>(neighbours[v, 0] >= 0)] = u
                u_end, v_end = other_end[u], other_end[v]
                other_end[u_end], other_end[v_end] = v_end, u_end
        for u in range(n):
            if neighbours[u, 1] < 0 and other_end[u] >= u:
                previous, v = -1, u
                while v >= 0:
                    order[placed] = v
                    placed += 1
                    # Leave by the edge that we did not arrive on.
                    previous, v = v, neighbours[v, <int>(neighbours[v, 0] == previous)]
    return result


def find_events(const i32[:] vertex, const i32[:] parent, const u8[::1] used, const i32[::1] place):
    """Find where the way from a tree node to its root leaves a home path.

    Returns for each node the first event on its way, counted from 1, or 0 if there is none;
    and the nodes at which the events happen.
    """
    first_events = np.zeros(vertex.shape[0], np.int32)
    event_nodes = np.empty(vertex.shape[0], np.int32)
    cdef i32[::1] first_event = first_events, event_node = event_nodes
    cdef i64 node, count = 0
    cdef i32 step
    with nogil:
        for node in range(vertex.shape[0]):
            if used[node] and parent[node] >= 0:
                step = place[vertex[node]] - place[vertex[parent[node]]]
                if step == 1 or step == -1:
                    first_event[node] = first_event[parent[node]]
                else:
                    event_node[count] = node
                    count += 1
                    first_event[node] = count
    return first_events, event_nodes[:count].copy()
