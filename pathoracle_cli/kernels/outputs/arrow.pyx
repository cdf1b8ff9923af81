"""Takes answers into columns that are laid out as Arrow's are, so that none needs a copy."""


@cython.final
cdef class ValueList:
    """A list of 8-byte values. A list of offsets starts with a 0, which `hand_over` puts back."""

    cdef TextBuffer buffer
    cdef bint are_offsets

    def __init__(self, bint are_offsets):
        self.are_offsets = are_offsets
        self.restart()

    def __dealloc__(self):
        free(self.buffer.data)

    def hand_over(self):
        taken = self.buffer.data[:self.buffer.size] if self.buffer.size else b""
        self.restart()
        return taken

    cdef restart(self):
        self.buffer.size = 0
        if self.are_offsets:
            self.add_whole(0)

    cdef inline int add_whole(self, i64 value) except -1 nogil:
        return put_bytes(&self.buffer, &value, 8)

    cdef inline int add_real(self, double value) except -1 nogil:
        return put_bytes(&self.buffer, &value, 8)


@cython.final
cdef class StringList:
    cdef ValueList offsets, letters

    def __init__(self):
        self.offsets, self.letters = ValueList(are_offsets=True), ValueList(are_offsets=False)

    def hand_over(self):
        """Return the offsets and the text as bytes, and empty the list."""
        return self.offsets.hand_over(), self.letters.hand_over()

    cdef inline i64 add(self, Texts texts, i64 v) except -1 nogil:
        """Add text v, and return about how many bytes that takes."""
        cdef i64 before = self.letters.buffer.size
        put_plain(&self.letters.buffer, texts, v)
        self.offsets.add_whole(self.letters.buffer.size)
        return self.letters.buffer.size - before + 8

    cdef add_text(self, str text):
        cdef bytes encoded = text.encode(errors="replace")
        put_bytes(&self.letters.buffer, <char*>encoded, len(encoded))
        self.offsets.add_whole(self.letters.buffer.size)


@cython.final
cdef class ArrowSink(RowSink):
    """Collects answers as columns. A row has two names in `ends`.

    In `numbers` it has the distance, the two snaps and the sums. In `counts` it has how many labels
    it added to `path_labels`, and then how many values each of its lists added to `codes_along`.
    """

    cdef readonly StringList ends, path_labels
    cdef readonly ValueList numbers, counts, codes_along

    def __init__(self, fields):
        super().__init__(fields)
        self.ends, self.path_labels = StringList(), StringList()
        self.numbers, self.counts = ValueList(are_offsets=False), ValueList(are_offsets=False)
        self.codes_along = ValueList(are_offsets=False)

    def add_error(self, str source, str target):
        self.ends.add_text(source)
        self.ends.add_text(target)
        for _ in range(3 + self.sum_count):
            self.numbers.add_real(float("nan"))
        for _ in range(1 + self.list_count):
            self.counts.add_whole(0)
        self.size += len(source) + len(target) + 64

    def clear(self):
        """Reset the sink's size. Call this once all of its lists have been handed over."""
        self.size = 0

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef i64 i, j
        self.add_place(self.source_table, answer.source)
        self.add_place(self.target_table, answer.target)
        self.numbers.add_real(answer.distance)
        self.numbers.add_real(snap_of(self.source_table, answer.source))
        self.numbers.add_real(snap_of(self.target_table, answer.target))
        for i in range(self.sum_count):
            self.numbers.add_real((<KeptColumn>self.sums[i]).total(&answer.route))
        self.counts.add_whole(self.add_path(answer.route.path) if self.shows_path else 0)
        for i in range(self.list_count):
            (<KeptColumn>self.lists[i]).list_codes(&answer.route, &self.codes)
            self.counts.add_whole(self.codes.count)
            for j in range(self.codes.count):
                self.codes_along.add_whole(self.codes.items[j])
            self.size += 8 * self.codes.count
        self.size += 8 * (4 + self.sum_count + self.list_count)
        return 0

    cdef inline int add_place(self, PlaceTable table, i64 place) except -1 nogil:
        if place < self.labels.n:
            self.size += self.ends.add(self.labels, place)
        else:
            self.size += self.ends.add(table.texts, place - self.labels.n)
        return 0

    cdef inline i64 add_path(self, Runs* path) except -1 nogil:
        """Add the path's labels, and return how many they are."""
        cdef i64 i, j, count = 0
        cdef Run run
        for i in range(path.count):
            run = path.runs[i]
            for j in range(size_of(run)):
                self.size += self.path_labels.add(self.labels, run.first + j * direction(run))
            count += size_of(run)
        return count
