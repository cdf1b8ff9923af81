"""Writes out shortcuts as the turns that they take between home paths (§3).

Ways are numbered and directed as in remaining_graph.pxd, and -1 is the way from a vertex to itself.
"""

from pathoracle_cli.kernels.base.common cimport i32, i64, u32

import numpy as np


def spread_usage(const i32[:, ::1] halves, double[::1] usage):
    """Hand the usage of each shortcut, at the end of `usage`, down to the graph's arcs."""
    cdef i64 i, arcs = usage.shape[0] - halves.shape[0]
    with nogil:
        for i in range(halves.shape[0] - 1, -1, -1):
            usage[halves[i, 0] >> 1] += usage[arcs + i]
            usage[halves[i, 1] >> 1] += usage[arcs + i]


def write_steps(const i32[::1] link_ids, const i32[:, ::1] halves, const i32[::1] jump, i64 jumps,
                i64 most_steps):
    """The columns (first_step, step) for the stored arcs, which have these ways.

    turn[arc] is the number of the turn that an arc of the graph is, or -1. A way that would have
    more than `most_steps` names its two halves instead.
    """
    cdef i64 i, k, side, number, at, start, stop
    cdef i64 arcs = jump.shape[0], count = link_ids.shape[0]
    cdef i32[::1] stored_as = np.zeros(arcs + halves.shape[0], np.int32)
    cdef const i64[::1] in_order = np.argsort(link_ids)
    first_step = np.zeros(count + 1, np.int64)
    cdef i64[::1] first = first_step, size = first_step[1:]
    cdef i64[2] half
    cdef u32[::1] step
    cdef bint is_flat
    with nogil:
        for k in range(count):
            i, number = in_order[k], link_ids[in_order[k]] >> 1
            if number >= arcs:
                find_halves(link_ids[i], halves, stored_as, half)
                size[i] = size[half[0]] + size[half[1]]
                if size[i] > most_steps:
                    size[i] = min(size[half[0]], 1) + min(size[half[1]], 1)
            elif number >= 0:
                size[i] = jump[number] >= 0
            if number >= 0:
                stored_as[number] = i
    np.cumsum(first_step, out=first_step)
    steps = step = np.empty(first[count], np.uint32)
    with nogil:
        for k in range(count):
            i, number = in_order[k], link_ids[in_order[k]] >> 1
            at = first[i]
            if number >= arcs:
                find_halves(link_ids[i], halves, stored_as, half)
                is_flat = most_steps >= (
                    first[half[0] + 1] - first[half[0]] + first[half[1] + 1] - first[half[1]]
                )
                for side in range(2):
                    if is_flat or first[half[side] + 1] - first[half[side]] <= 1:
                        start, stop = first[half[side]], first[half[side] + 1]
                        at = copy_steps(step, start, stop, at, not side)
                    else:
                        step[at], at = 2 * (jumps + half[side]) + (not side), at + 1
            elif at < first[i + 1]:
                step[at] = 2 * jump[number] + (link_ids[i] & 1)
    return first_step, np.asarray(steps)


cdef inline int find_halves(
    i32 link_id, const i32[:, ::1] halves, const i32[::1] stored_as, i64* half
) except -1 nogil:
    """The stored arcs from a shortcut's middle: to where the way starts, and to where it ends."""
    cdef i64 shortcut = (link_id >> 1) - (stored_as.shape[0] - halves.shape[0])
    half[0] = stored_as[halves[shortcut, link_id & 1] >> 1]
    half[1] = stored_as[halves[shortcut, 1 - (link_id & 1)] >> 1]
    return 0


cdef inline i64 copy_steps(u32[::1] step, i64 start, i64 stop, i64 at, bint back) except -1 nogil:
    cdef i64 i
    for i in range(stop - start):
        step[at + i] = step[stop - 1 - i] ^ 1 if back else step[start + i]
    return at + stop - start
