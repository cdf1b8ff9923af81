"""The base classes of the sinks that print text."""

cdef enum:
    # A label's position is prefetched LATER pairs ahead, and its text SOON pairs ahead.
    LATER = 12
    SOON = 6


cdef class TextSink(Sink):
    """Collects text in a buffer, which is used again after `clear`.

    Numbers print fastest if they are whole when multiplied by `scale`.
    """

    cdef Texts labels
    cdef double scale
    cdef TextBuffer out

    def __init__(self, Texts labels, double scale):
        self.labels, self.scale = labels, scale
        reserve(&self.out, 1)

    def __dealloc__(self):
        free(self.out.data)

    def view(self):
        """Return a view of the text so far. It is valid until any other method is called."""
        return PyMemoryView_FromMemory(<char*>self.out.data, self.out.size, PyBUF_READ)

    def clear(self):
        self.size = self.out.size = 0

    def add_text(self, bytes text):
        put_bytes(&self.out, <char*>text, len(text))
        self.size = self.out.size


cdef class RowSink(TextSink):
    """A sink with a row for each pair. `sums` and `lists` are the columns of --sum and --along."""

    cdef bint shows_path
    cdef tuple kept_columns
    cdef PyObject** sums
    cdef PyObject** lists
    cdef i64 sum_count, list_count
    cdef List codes

    def __init__(self, fields):
        super().__init__(fields.labels, fields.scale)
        self.shows_path, self.kept_columns = fields.shows_path, fields.sums + fields.lists
        self.sum_count, self.list_count = len(fields.sums), len(fields.lists)
        self.sums = <PyObject**>resize(NULL, (len(self.kept_columns) + 1) * sizeof(PyObject*))
        self.lists = self.sums + self.sum_count
        for i, column in enumerate(self.kept_columns):
            self.sums[i] = <PyObject*><KeptColumn?>column

    def __dealloc__(self):
        free(self.sums)
        free(self.codes.items)

    cdef use_tables(self, PlaceTable source_table, PlaceTable target_table):
        source_table.spell_names(self.labels)
        target_table.spell_names(self.labels)
        Sink.use_tables(self, source_table, target_table)

    cdef void look_ahead(self, const i32* sources, const i32* targets, i64 count) noexcept nogil:
        if count > LATER:
            prefetch_label(self.labels, sources[LATER], sources[SOON])
            prefetch_label(self.labels, targets[LATER], targets[SOON])

    cdef int put_spaced_path(self, Runs* path) except -1 nogil:
        put_runs(&self.out, self.labels, path)
        if path.count:
            self.out.size -= 1      # the space after the last label
        return 0

    cdef int put_total(self, KeptColumn column, const FullRoute* route) except -1 nogil:
        return put_number(&self.out, column.total(route), column.scale)

    cdef int put_spaced_values(self, KeptColumn column, const FullRoute* route) except -1 nogil:
        cdef i64 i
        column.list_codes(route, &self.codes)
        for i in range(self.codes.count):
            put_text(&self.out, column.values, self.codes.items[i])
        if self.codes.count:
            self.out.size -= 1      # the space after the last value
        return 0
