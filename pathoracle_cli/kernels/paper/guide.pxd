cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.paper.levels cimport Levels, StoredLevel, VertexGateways
from pathoracle_cli.kernels.search.graph cimport StoredGraph
from pathoracle_cli.kernels.search.pair_search cimport Guide


@cython.final
cdef class LandmarkGuide(Guide):
    cdef Levels levels
    cdef StoredGraph graph
    cdef StoredLevel* top
    cdef double[::1] beyond

    cdef int aim_side(self, int side, VertexGateways* of_end) except -1 nogil
    cdef inline i64 pairs_of(self, i64 landmark) except? -1 nogil
