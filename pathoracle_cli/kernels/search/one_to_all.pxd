cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.base.lists cimport List
from pathoracle_cli.kernels.base.queue cimport Queue
from pathoracle_cli.kernels.search.graph cimport Arcs, StoredGraph

cdef enum:
    DONE = -2

cdef struct TreeNode:
    double distance
    i32 parent
    i32 is_reached


@cython.final
cdef class OneToAll:
    cdef StoredGraph graph
    cdef Arcs arcs
    cdef object memory
    cdef TreeNode* nodes
    cdef List reached
    cdef Queue queue

    cdef int start(self, i64 centre) except -1 nogil
    cdef i64 settle_next(self, double radius) except -1 nogil
