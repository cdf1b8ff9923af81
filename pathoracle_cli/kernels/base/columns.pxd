# Reading a column. Every access is checked, so no index file can take a kernel out of bounds.


cdef struct ColumnView:
    const u8* data
    # The length once every block is loaded, and 0 before. One comparison with it tests both that
    # an access is in bounds and that its block is there.
    u64 ready
    u64 mask
    i64 width
    bint real
    int block_bits
    i64 length
    u8* loaded
    bint eager      # whether the next access loads every block
    void* column


@cython.final
cdef class Column:
    cdef ColumnView view
    cdef Coding coding
    cdef const u8[::1] memory
    cdef u8[::1] loaded
    cdef i64 missing
    cdef bint in_place
    cdef object mapping, fetch, damaged
    cdef readonly str name
    cdef readonly double maximum

    cpdef load_all(self)
    cdef load(self, i64 block)


cdef ColumnView* bind_whole(object columns, str name, double below=*) except NULL
cdef ColumnView* bind_numbers(object columns, str name) except NULL
cdef double largest_whole(ColumnView* column)
cdef Column in_memory(ColumnView* like, object memory, int width, bint real)
cdef int touch(ColumnView* view, i64 start, i64 stop) except -1 nogil
cdef int fail(ColumnView* view, const char* cause) except -1 nogil


cdef inline int need(ColumnView* view, i64 start, i64 stop) except -1 nogil:
    """Make the values from `start` up to `stop` safe for `raw` and `raw_number`."""
    if unlikely(<u64>stop > view.ready or <u64>start > <u64>stop):
        touch(view, start, stop)
    return 0


cdef inline i64 raw(const ColumnView* view, i64 i) noexcept nogil:
    return load_word(view.data + i * view.width) & view.mask


cdef inline double raw_number(const ColumnView* view, i64 i) noexcept nogil:
    cdef double value = 0
    if not view.real:
        return raw(view, i)
    memcpy(&value, view.data + 8 * i, 8)
    return value


cdef inline i64 at(ColumnView* view, i64 i) except -1 nogil:
    if unlikely(<u64>i >= view.ready):
        touch(view, i, i + 1)
    return raw(view, i)


cdef inline double number_at(ColumnView* view, i64 i) except -1 nogil:
    if unlikely(<u64>i >= view.ready):
        touch(view, i, i + 1)
    return raw_number(view, i)


cdef inline void prefetch_at(const ColumnView* view, i64 i) noexcept nogil:
    prefetch(view.data + i * view.width)
