cdef class Rule:
    cdef StoredGraph graph
    cdef object facts
