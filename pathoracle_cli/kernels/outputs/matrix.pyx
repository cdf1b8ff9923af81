"""Prints the rows of a matrix."""


@cython.final
cdef class MatrixSink(TextSink):
    def add_row(self, bytes name, const double[::1] cells, char separator, const char* line_end):
        cdef i64 i
        put_bytes(&self.out, <char*>name, len(name))
        with nogil:
            for i in range(cells.shape[0]):
                put_bytes(&self.out, &separator, 1)
                put_number(&self.out, cells[i], self.scale)
            put(&self.out, line_end)
        self.size = self.out.size
