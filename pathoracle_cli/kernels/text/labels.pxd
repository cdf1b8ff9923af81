cdef enum:
    UNKNOWN = -2


@cython.final
cdef class Labels(Texts):
    cdef ColumnView* slot
    cdef object slot_column
    cdef bint direct

    cdef inline int look_ahead(self, Rows rows, i64 column, i64 row, i64* positions) except -1 nogil
    cdef inline i64 vertex_near(self, i64 slot, i64 probe) noexcept nogil
    cdef inline i64 find_field(self, const u8* text, i64 length) except -1 nogil
    cdef i64 find_number(self, i64 number) except -1 nogil
    cdef void expect_numbers(self, i64 one, i64 other) noexcept nogil
    cdef inline void prefetch_text(self, i64 v) noexcept nogil
    cdef inline i64 first_slot(self, const u8* label, i64 length) noexcept nogil
    cdef i64 find_bytes(self, const u8* label, i64 length) except -1 nogil
