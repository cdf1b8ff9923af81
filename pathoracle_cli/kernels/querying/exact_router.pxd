from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.querying.hierarchy cimport Hierarchy
from pathoracle_cli.kernels.querying.itinerary cimport Itinerary
from pathoracle_cli.kernels.querying.router cimport Router
from pathoracle_cli.kernels.querying.upward cimport Upward


cdef class ExactRouter(Router):
    cdef Hierarchy tables
    cdef Upward upward
    cdef Itinerary itinerary

    cdef int walk_meeting(self, i64 u, i64 v) except -1 nogil
