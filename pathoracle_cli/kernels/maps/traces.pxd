cimport cython

from pathoracle_cli.kernels.search cimport Course, Runs, Spot


@cython.final
cdef class Trace:
    cdef StoredShapes shapes
    cdef Course course
    cdef Runs path
    cdef Spot source, target


cdef Trace trace_of(StoredShapes shapes, const Course* course)
