"""Takes one number of each answer into an array."""


@cython.final
cdef class DistanceSink(Sink):
    """Writes each distance to its row's cell, so the sinks of all threads can share the array."""

    cdef double[::1] cells

    def __init__(self, cells):
        self.cells = cells

    cdef int take(self, Answer* answer) except -1 nogil:
        self.cells[answer.row] = answer.distance
        return 0


@cython.final
cdef class SumSink(Sink):
    """Writes the sum of a kept column along each path to its row's cell of a shared array."""

    cdef double[::1] cells
    cdef KeptColumn column

    def __init__(self, cells, KeptColumn column):
        self.cells, self.column = cells, column

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef bint is_error = isnan(answer.distance)
        self.cells[answer.row] = NAN if is_error else self.column.total(&answer.route)
        return 0
