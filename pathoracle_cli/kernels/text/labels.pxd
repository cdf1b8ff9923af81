cimport cython

from pathoracle_cli.kernels.base.columns cimport Cells
from pathoracle_cli.kernels.base.common cimport i64, u8

cdef enum:
    UNKNOWN = -2


@cython.final
cdef class Labels:
    cdef Cells* text
    cdef Cells* first_byte
    cdef Cells* slot
    cdef i64 n
    cdef bint direct
    cdef const u8* mirror
    cdef object columns, mirror_memory

    cdef inline i64 first_slot(self, const u8* label, i64 length) noexcept nogil
    cdef i64 find_bytes(self, const u8* label, i64 length) except -1 nogil
    cdef i64 unescape(self, i64 v, u8* out) except -1 nogil
    cdef i64 size_of(self, i64 v) except -1 nogil
