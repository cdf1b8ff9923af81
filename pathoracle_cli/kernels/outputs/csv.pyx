"""Prints answers as the rows of CSV."""


def as_csv_field(str text):
    cdef bytes encoded = text.encode(errors="replace")
    cdef TextBuffer out = TextBuffer(NULL, 0, 0)
    try:
        put_bytes(&out, <char*>encoded, len(encoded))
        make_safe(&out, 0)
        return out.data[:out.size]
    finally:
        free(out.data)


@cython.final
cdef class CsvSink(RowSink):
    """Prints a row of CSV for each answer. A path and a list are spelt as they are in TSV."""

    cdef bint shows_snaps

    def __init__(self, fields, bint shows_snaps):
        super().__init__(fields)
        self.shows_snaps = shows_snaps

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef i64 i, start
        self.put_place(self.source_table, answer.source)
        self.put_place(self.target_table, answer.target)
        put_number(&self.out, answer.distance, self.scale)
        if self.shows_path:
            start = self.open_field()
            self.put_spaced_path(answer.route.path)
            make_safe(&self.out, start)
        for i in range(self.sum_count):
            self.open_field()
            self.put_total(<KeptColumn>self.sums[i], &answer.route)
        for i in range(self.list_count):
            start = self.open_field()
            self.put_spaced_values(<KeptColumn>self.lists[i], &answer.route)
            make_safe(&self.out, start)
        if self.shows_snaps:
            self.put_snap(snap_of(self.source_table, answer.source))
            self.put_snap(snap_of(self.target_table, answer.target))
        put(&self.out, b"\r\n")
        self.size = self.out.size
        return 0

    cdef inline i64 open_field(self) except -1 nogil:
        """Write a comma, and return where the new field starts."""
        put(&self.out, b",")
        return self.out.size

    cdef inline int put_place(self, PlaceTable table, i64 place) except -1 nogil:
        cdef i64 start = self.out.size
        if place < self.labels.n:
            put_plain(&self.out, self.labels, place)
        else:
            put_plain(&self.out, table.texts, place - self.labels.n)
        make_safe(&self.out, start)
        return put(&self.out, b",")

    cdef inline int put_snap(self, double metres) except -1 nogil:
        self.open_field()
        return 0 if isnan(metres) else put_number(&self.out, metres, SNAP_SCALE)
