cpdef enum Kind:
    DATA = 0
    COMMENT = 1
    OPEN_QUOTE = 2


@cython.final
cdef class Rows:
    cdef readonly bytes raw
    cdef readonly bytearray text
    cdef readonly i64 count, consumed, first_line, line_count
    cdef readonly i32[::1] first_field, start, end, line, offset
    cdef readonly u8[::1] kind
    cdef const u8[::1] source
    cdef u8[::1] letters
    cdef i64 size, field_count, notes_from
    cdef u8 separator, quote
    cdef bint final, keep_blank
    cdef u8 role[256]

    cdef int split(self) except -1 nogil
    cdef inline i64 split_row(self, i64 at) except -2 nogil
    cdef bint is_spreadsheet_error(self, i64 at) noexcept nogil
    cdef inline i64 field_end(self, i64 at, i64 column) except -1 nogil
    cdef inline i64 skip_blanks(self, i64 at) except -1 nogil
    cdef i64 quoted_field(self, i64 at) except -3 nogil
    cdef i64 rest_of_line(self, i64 at) except -1 nogil
