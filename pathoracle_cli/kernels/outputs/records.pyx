"""Takes the source, the target and the distance of each answer, however many there are."""

cimport cython
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.common cimport i32
from pathoracle_cli.kernels.outputs.buffer cimport TextBuffer, put_bytes
from pathoracle_cli.kernels.search.batch cimport Answer, Sink

cdef struct PairRecord:
    i32 source
    i32 target
    double distance

# The same, as NumPy describes it.
RECORD = [("source", "i4"), ("target", "i4"), ("distance", "f8")]


@cython.final
cdef class RecordSink(Sink):
    cdef TextBuffer records

    def __dealloc__(self):
        free(self.records.data)

    def hand_over(self):
        """The bytes of the records since the last call."""
        records = self.records.data[:self.size] if self.size else b""
        self.size = self.records.size = 0
        return records

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef PairRecord record = PairRecord(answer.source, answer.target, answer.distance)
        put_bytes(&self.records, &record, sizeof(PairRecord))
        self.size = self.records.size
        return 0
