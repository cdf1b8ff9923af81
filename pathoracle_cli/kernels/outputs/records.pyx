"""Takes the source, the target and the numbers of each answer, however many there are."""

cdef struct PairRecord:
    i32 source
    i32 target
    double distance
    double total

# A `PairRecord`, as NumPy describes it.
RECORD = [("source", "i4"), ("target", "i4"), ("distance", "f8"), ("total", "f8")]


@cython.final
cdef class RecordSink(Sink):
    """Collects a record for each answer. Its `total` is the sum of any `column` along the path."""

    cdef TextBuffer records
    cdef KeptColumn column

    def __init__(self, KeptColumn column):
        self.column = column

    def __dealloc__(self):
        free(self.records.data)

    def hand_over(self):
        """Return the bytes of the records that were taken since the last call."""
        records = self.records.data[:self.size] if self.size else b""
        self.size = self.records.size = 0
        return records

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef PairRecord record = PairRecord(answer.source, answer.target, answer.distance, 0)
        if self.column is not None:
            record.total = self.column.total(&answer.route)
        put_bytes(&self.records, &record, sizeof(PairRecord))
        self.size = self.records.size
        return 0
