from pathoracle_cli.kernels.search.graph cimport StoredGraph


cdef class Rule:
    cdef StoredGraph graph
    cdef object facts
