@cython.final
cdef class LabelObjects:
    cdef Labels labels
    cdef bint integers
    cdef PyObject** objects     # NULL for a label that has not been asked for
    cdef object memory
    cdef list blocks
    cdef i64[::1] numbers
    cdef object numbers_fit

    cpdef i64 vertex(self, label) except -1
    cpdef label_of(self, i64 v)
    cdef int make_objects(self, i64 low, i64 high) except -1
    cdef make_block(self, i64 start)
    cdef as_integer(self, str text)
    cdef parse_numbers(self)
