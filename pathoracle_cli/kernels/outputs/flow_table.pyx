"""The rows of flows: one for each edge and direction that carries any trips."""

# The trips on an edge in one direction. Its ends are never copies.
cdef struct Flow:
    double amount
    i32 tail
    i32 head
    i64 edge    # as a kept column knows it: its dart or, if no network is stored, an arc

# A `Flow`, as NumPy describes it.
FLOW = [("amount", "f8"), ("tail", "i4"), ("head", "i4"), ("edge", "i8")]


cdef int busiest_first(const void* left, const void* right) noexcept nogil:
    cdef const Flow* a = <const Flow*>left
    cdef const Flow* b = <const Flow*>right
    if a.amount != b.amount:
        return -1 if a.amount > b.amount else 1
    if a.edge != b.edge:
        return -1 if a.edge < b.edge else 1
    return a.tail - b.tail


@cython.final
cdef class FlowTable:
    cdef TextBuffer memory
    cdef Flow* rows
    cdef i64 count

    def __dealloc__(self):
        free(self.memory.data)

    def __len__(self):
        return self.count

    def to_bytes(self):
        """Return the rows as bytes, laid out as FLOW describes."""
        return self.memory.data[:self.memory.size] if self.count else b""

    def codes_in(self, KeptColumn column):
        """Return, for each row, the code of its value in the kept column."""
        result = zeroed(self.count, "q")
        cdef i64[::1] codes = result
        cdef i64 i
        for i in range(self.count):
            codes[i] = at(column.code, self.rows[i].edge)
        return result

    cdef int add(self, Amount amount, i64 tail, i64 head, i64 edge) except -1 nogil:
        cdef Flow flow = Flow(as_number(amount), tail, head, edge)
        put_bytes(&self.memory, &flow, sizeof(Flow))
        self.rows, self.count = <Flow*>self.memory.data, self.count + 1
        return 0

    cdef void sort(self) noexcept nogil:
        if self.count:
            qsort(self.rows, self.count, sizeof(Flow), busiest_first)
