cimport cython

from pathoracle_cli.kernels.base.common cimport i64, u8, u64
from pathoracle_cli.kernels.base.lists cimport List
from pathoracle_cli.kernels.outputs.amounts cimport Amount
from pathoracle_cli.kernels.search.batch cimport Sink
from pathoracle_cli.kernels.search.graph cimport StoredGraph

cdef struct Counts:
    Amount routed
    Amount without_path
    double all_trips    # roughly, but without wrapping round
    i64 pairs_without_path
    i64 faults

# A slot of a hash table. The key of a free one is 0.
cdef struct Passage:
    u64 key
    Amount amount


@cython.final
cdef class FlowSink(Sink):
    cdef List notes
    cdef Counts counts


@cython.final
cdef class FlowTotals:
    cdef StoredGraph graph
    cdef Counts counts
    cdef Passage* passages
    cdef u8[::1] memory
    cdef i64 count, slots
    cdef int shift

    cdef int grow(self, i64 slots) except -1
    cdef inline Passage* first_slot(self, u64 key) noexcept nogil
    cdef inline Amount* amount_at(self, u64 key) noexcept nogil
