from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.exact.hierarchy cimport Hierarchy
from pathoracle_cli.kernels.exact.itinerary cimport Itinerary
from pathoracle_cli.kernels.exact.upward cimport Upward
from pathoracle_cli.kernels.search.router cimport Router


cdef class ExactRouter(Router):
    cdef Hierarchy tables
    cdef Upward upward
    cdef Itinerary itinerary

    cdef int walk_meeting(self, i64 u, i64 v) except -1 nogil
