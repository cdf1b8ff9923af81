from pathoracle_cli.kernels.exact.hierarchy cimport StoredHierarchy
from pathoracle_cli.kernels.exact.unpacker cimport Unpacker
from pathoracle_cli.kernels.exact.upward cimport Upward
from pathoracle_cli.kernels.search.router cimport Router


cdef class ExactRouter(Router):
    cdef StoredHierarchy tables
    cdef Upward upward
    cdef Unpacker unpacker

    cdef int walk_meeting(self) except -1 nogil
