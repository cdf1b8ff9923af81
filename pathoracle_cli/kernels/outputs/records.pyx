"""Takes the source, the target and the distance of each answer, however many there are."""

cimport cython
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.common cimport i32, i64, unlikely
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.search.batch cimport Answer, Sink

cdef struct PairRecord:
    i32 source
    i32 target
    double distance

# The same, as NumPy describes it.
RECORD = [("source", "i4"), ("target", "i4"), ("distance", "f8")]


@cython.final
cdef class RecordSink(Sink):
    cdef PairRecord* records
    cdef i64 count, capacity

    def __dealloc__(self):
        free(self.records)

    def hand_over(self):
        """The bytes of the records since the last call."""
        records = (<char*>self.records)[:self.size] if self.size else b""
        self.size = self.count = 0
        return records

    cdef int take(self, Answer* answer) except -1 nogil:
        if unlikely(self.count == self.capacity):
            self.records = <PairRecord*>resize(
                self.records, (2 * self.count + 64) * sizeof(PairRecord)
            )
            self.capacity = 2 * self.count + 64
        self.records[self.count] = PairRecord(answer.source, answer.target, answer.distance)
        self.count += 1
        self.size += sizeof(PairRecord)
        return 0
