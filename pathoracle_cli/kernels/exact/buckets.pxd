cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.exact.hierarchy cimport Range, StoredHierarchy
from pathoracle_cli.kernels.exact.upward cimport Upward
from pathoracle_cli.kernels.search.entrances cimport Entrances

# The distance between a node and a source or, with its number, one of the targets.
cdef struct NodeDistance:
    double distance
    i32 node
    i32 target

cdef struct NodeDistances:
    NodeDistance* items
    i64 count
    i64 capacity


cdef inline int keep(NodeDistances* kept, NodeDistance item) except -1 nogil:
    if kept.count == kept.capacity:
        kept.items = <NodeDistance*>resize(kept.items, (2 * kept.count + 64) * sizeof(NodeDistance))
        kept.capacity = 2 * kept.count + 64
    kept.items[kept.count] = item
    kept.count += 1
    return 0


@cython.final
cdef class MeetingNodes:
    cdef Upward upward
    cdef i32[::1] entry_of_hub
    cdef NodeDistances found

    cdef int list_for(self, int side, Entrances place) except -1 nogil
    cdef int add_hubs(self, int side, i64 gateway, double leg) except -1 nogil


@cython.final
cdef class Buckets:
    cdef StoredHierarchy tables
    cdef i64 width
    cdef object memory
    cdef Range* bucket          # of each node, in `contents`
    cdef NodeDistance* contents

    cdef list_targets(self, MeetingNodes nodes, targets, NodeDistances* unsorted)
    cdef sort_into_buckets(self, NodeDistances* unsorted)
    cdef int finish_row(self, MeetingNodes nodes, Entrances source, double* row) except -1 nogil
