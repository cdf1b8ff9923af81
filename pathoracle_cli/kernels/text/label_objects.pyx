"""Labels as Python sees them. Each becomes an object once, and a path copies runs of those."""

cdef enum:
    # So many neighbouring labels become objects together, and so lie together in memory.
    BLOCK = 64


@cython.final
cdef class LabelObjects:
    """The labels as Python objects: ints if `integers` is set, and else strs."""

    def __init__(self, Labels labels, bint integers):
        self.labels, self.integers = labels, integers
        cdef u64[::1] memory = zeroed(labels.n, "Q")
        self.memory, self.objects, self.blocks = memory, <PyObject**>&memory[0], []

    cpdef i64 vertex(self, label) except -1:
        """Return the label's vertex, or a negative number. 1.0 finds "1.0", or else "1"."""
        cdef int overflow = 0
        cdef i64 number
        if type(label) is int:
            number = PyLong_AsLongLongAndOverflow(label, &overflow)
            if not overflow:
                return self.labels.find_number(number)
        found = self.labels.find(str(label))
        if found is None and not isinstance(label, str):
            found = self.labels.find(label_text(label))
        if found is None and isinstance(label, bytes):
            found = self.labels.find(label.hex())
        return UNKNOWN if found is None else found

    def ends(self, source, target):
        cdef int overflow = 0
        if type(source) is int and type(target) is int:
            self.labels.expect_numbers(
                PyLong_AsLongLongAndOverflow(source, &overflow),
                PyLong_AsLongLongAndOverflow(target, &overflow),
            )
        return self.vertex(source), self.vertex(target)

    def find_all(self, list labels, i32[::1] out):
        cdef i64 i
        for i in range(out.shape[0]):
            out[i] = self.vertex(labels[i])

    cpdef label_of(self, i64 v):
        if not self.objects[v]:
            self.make_block(v - v % BLOCK)
        return <object>self.objects[v]

    def are_numbers(self):
        """Return whether all labels fit an array of 64-bit integers."""
        if self.numbers_fit is None:
            self.numbers_fit = self.integers and self.parse_numbers()
        return self.numbers_fit

    def spell(self, const i32[::1] vertices, out):
        """Write the vertices' labels to `out`: as integers if `are_numbers`, else as objects."""
        cdef i64[::1] numbers = out if self.are_numbers() else None
        cdef object[::1] objects = None if self.are_numbers() else out
        cdef i64 i
        for i in range(vertices.shape[0]):
            if objects is None:
                numbers[i] = self.numbers[vertices[i]]
            else:
                objects[i] = self.label_of(vertices[i])

    cdef int make_objects(self, i64 low, i64 high) except -1:
        """Make any missing objects for the vertices from `low` to `high`, inclusive."""
        cdef i64 block
        for block in range(low // BLOCK, high // BLOCK + 1):
            if not self.objects[max(block * BLOCK, low)]:
                self.make_block(block * BLOCK)
        return 0

    cdef make_block(self, i64 start):
        block = self.labels.text_of(range(start, min(start + BLOCK, self.labels.n)))
        if self.integers:
            block = [self.as_integer(text) for text in block]
        self.blocks.append(block)
        for v, label in enumerate(block, start):
            self.objects[v] = <PyObject*>label

    cdef as_integer(self, str text):
        try:
            return int(text)
        except ValueError:
            fail(self.labels.text, b"has a label that is not the number that it should be")

    cdef parse_numbers(self):
        cdef i64[::1] numbers = zeroed(self.labels.n, "q")
        cdef i64 v, size
        for v in range(self.labels.n):
            size = stored_size(self.labels, v) - 1
            numbers[v] = plain_number(self.labels.text.data + raw(self.labels.first_byte, v), size)
            if numbers[v] < 0:
                number = self.as_integer(self.labels.text_of([v])[0])
                if not -0x8000000000000000 <= number <= 0x7FFFFFFFFFFFFFFF:
                    return False
                numbers[v] = number
        # Another thread may have finished first, and its array may be in use.
        if self.numbers_fit is None:
            self.numbers, self.numbers_fit = numbers, True
        return True
