cimport cython

from pathoracle_cli.kernels.base.columns cimport ColumnView
from pathoracle_cli.kernels.base.common cimport i32, i64, u8
from pathoracle_cli.kernels.base.lists cimport List
from pathoracle_cli.kernels.outputs.amounts cimport Amount
from pathoracle_cli.kernels.outputs.buffer cimport TextBuffer
from pathoracle_cli.kernels.search.batch cimport Sink
from pathoracle_cli.kernels.search.graph cimport StoredGraph

# An edge in one direction. Its ends are no copies.
cdef struct Flow:
    double amount
    i32 tail
    i32 head
    i64 edge    # as a kept column knows it: its dart or, without a multigraph, an arc

cdef struct Counts:
    Amount routed
    Amount without_path
    double all_trips    # roughly, but without wrapping round
    i64 pairs_without_path
    i64 faults


@cython.final
cdef class FlowTable:
    cdef TextBuffer memory
    cdef Flow* rows
    cdef i64 count

    cdef int add(self, Amount amount, i64 tail, i64 head, i64 edge) except -1 nogil


@cython.final
cdef class FlowTotals:
    cdef StoredGraph graph
    cdef ColumnView* dart
    cdef ColumnView* end
    cdef Amount* cells
    cdef u8[::1] memory
    cdef Counts counts
    cdef i64 first_arc_cell, first_dart_cell, dart_count

    cdef inline i64 cell_of_step(self, i64 u, i64 v) except -1 nogil
    cdef int spread_runs(self) except -1 nogil
    cdef int list_arcs(self, FlowTable table) except -1 nogil
    cdef int list_darts(self, FlowTable table) except -1 nogil


@cython.final
cdef class FlowSink(Sink):
    cdef FlowTotals totals
    cdef List notes
    cdef Counts counts

    cdef inline int note_part(self, i64 dart) except -1 nogil
