@cython.final
cdef class Trace:
    cdef StoredShapes shapes
    cdef FullRoute route
    cdef Runs path
    cdef Spot source, target


cdef Trace trace_of(StoredShapes shapes, const FullRoute* route)
