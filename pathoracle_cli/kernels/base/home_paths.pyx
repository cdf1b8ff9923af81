"""Home paths (§3), along which both families of oracles number their vertices."""

from pathoracle_cli.kernels.base.common cimport i32, i64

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
