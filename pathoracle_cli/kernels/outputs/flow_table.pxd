cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.outputs.amounts cimport Amount
from pathoracle_cli.kernels.outputs.buffer cimport TextBuffer

# An edge in one direction. Its ends are no copies.
cdef struct Flow:
    double amount
    i32 tail
    i32 head
    i64 edge    # as a kept column knows it: its dart or, without a multigraph, an arc


@cython.final
cdef class FlowTable:
    cdef TextBuffer memory
    cdef Flow* rows
    cdef i64 count

    cdef int add(self, Amount amount, i64 tail, i64 head, i64 edge) except -1 nogil
    cdef void sort(self) noexcept nogil
