"""A column of an index in memory. Each block is checked and unpacked when it is first read."""

cdef extern from * nogil:
    """
    #define is_set(flag) __atomic_load_n(flag, __ATOMIC_ACQUIRE)
    #define publish(target, value) __atomic_store_n(target, value, __ATOMIC_RELEASE)
    """
    bint is_set(u8*)
    void publish(void*, i64)

ctypedef fused Short:
    u8
    u16


@cython.final
cdef class Column:
    """The column that `section` describes.

    `fetch(block)` returns a block's checked bytes, and `damaged(cause)` the error to raise.
    `in_place`, if given, is a padded view of the whole column, from which values are read directly.
    """

    def __init__(self, section, fetch, damaged, in_place=None):
        self.name, self.maximum = section.name, section.maximum
        self.fetch, self.damaged, self.in_place = fetch, damaged, in_place is not None
        self.coding = Coding(section.width, section.lanes, section.filters)
        if not self.in_place:
            in_place = zeroed(section.length * section.width + PADDING, "B")
            self.mapping = in_place
        self.memory = in_place
        self.missing = section.block_count
        self.loaded = zeroed(self.missing + 1, "B")
        self.view = ColumnView(
            data=&self.memory[0],
            ready=0,
            mask=low_bytes(section.width),
            width=section.width,
            real=section.real,
            block_bits=section.block_bits,
            length=section.length,
            loaded=&self.loaded[0],
            eager=False,
            column=<void*>self,
        )

    def __len__(self):
        return self.view.length

    def load_all_when_used(self):
        self.view.eager = True

    cpdef load_all(self):
        """Load every block, which makes later access fastest."""
        self.view.eager = False
        if self.missing and not self.in_place:
            prefer_large_pages(self.mapping)
        touch(&self.view, 0, self.view.length)

    def to_bytes(self):
        self.load_all()
        return self.view.data[:self.view.length * self.view.width]

    cdef load(self, i64 block):
        cdef i64 start = block << self.view.block_bits
        cdef i64 stop = min(start + (<i64>1 << self.view.block_bits), self.view.length)
        cdef const u8[::1] coded = self.fetch(block)
        # Fetching lets other threads run. From here on the GIL keeps them out.
        if self.loaded[block]:
            return
        if coded.shape[0] != (stop - start) * self.view.width:
            fail(&self.view, b"has a block of the wrong size")
        if not self.in_place:
            decode_block(
                &coded[0], stop - start, self.coding, <u8*>&self.memory[start * self.view.width]
            )
        if not 0 <= largest(self.view, start, stop) <= self.maximum:
            fail(&self.view, b"has a value out of range")
        publish(&self.view.loaded[block], 1)
        self.missing -= 1
        if not self.missing:
            publish(&self.view.ready, self.view.length)


cdef ColumnView* bind_whole(object columns, str name, double below=INFINITY) except NULL:
    """Return a column of whole numbers, checked to be safe offsets in an array of size `below`."""
    cdef Column column = columns[name]
    if column.view.real or column.view.width > 5:
        fail(&column.view, b"has the wrong type")
    if column.view.length and column.maximum >= below:
        fail(&column.view, b"has a value out of range")
    return &column.view


cdef ColumnView* bind_numbers(object columns, str name) except NULL:
    """Return a column of weights or distances, which may be doubles."""
    cdef Column column = columns[name]
    return &column.view


cdef double largest_whole(ColumnView* column):
    """Return the column's maximum, or infinity if its values are doubles or wider than 4 bytes."""
    return INFINITY if column.real or column.width > 4 else (<Column>column.column).maximum


cdef Column in_memory(ColumnView* like, object memory, int width, bint real):
    """Return a column of values derived from the column `like`. `memory` must end in PADDING."""
    cdef Column source = <Column>like.column, column = Column.__new__(Column)
    column.name, column.damaged, column.memory = source.name, source.damaged, memory
    cdef i64 length = (column.memory.shape[0] - PADDING) // width
    column.loaded = zeroed(1, "B")
    column.loaded[0] = True
    column.view = ColumnView(
        data=&column.memory[0],
        ready=length,
        mask=low_bytes(width),
        width=width,
        real=real,
        block_bits=62,
        length=length,
        loaded=&column.loaded[0],
        eager=False,
        column=<void*>column,
    )
    return column


cdef double largest(ColumnView view, i64 start, i64 stop) noexcept nogil:
    """Return the value whose bits are highest. Among doubles, a negative one or NaN wins."""
    cdef i64 i
    cdef u64 highest = 0
    if view.width == 1:
        return largest_of(view.data + start, stop - start)
    if view.width == 2 and <size_t>view.data % 2 == 0:
        return largest_of(<const u16*>view.data + start, stop - start)
    for i in range(start, stop):
        highest = max(highest, <u64>raw(&view, i))
    view.data = <const u8*>&highest
    return raw_number(&view, 0)


cdef inline Short largest_of(const Short* values, i64 count) noexcept nogil:
    """Return the largest value, for the types in which the compiler can vectorise the loop."""
    cdef Short highest = 0
    cdef i64 i
    for i in range(count):
        highest = max(highest, values[i])
    return highest


cdef int touch(ColumnView* view, i64 start, i64 stop) except -1 nogil:
    cdef i64 block
    if not 0 <= start <= stop <= view.length:
        fail(view, b"is asked for a value that it does not have")
    if view.eager:
        with gil:
            (<Column>view.column).load_all()
    if start < stop:
        for block in range(start >> view.block_bits, ((stop - 1) >> view.block_bits) + 1):
            if not is_set(&view.loaded[block]):
                load_block(view, block)
    return 0


cdef int load_block(ColumnView* view, i64 block) except -1 with gil:
    (<Column>view.column).load(block)
    return 0


cdef int fail(ColumnView* view, const char* cause) except -1 nogil:
    with gil:
        column = <Column>view.column
        raise column.damaged(f"the section {column.name} {cause.decode()}")
