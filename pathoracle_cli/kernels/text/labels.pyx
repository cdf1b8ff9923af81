"""From labels to vertices and back, straight from the columns.

The text is stored as a PATH prints it: escaped, and with a space after each label.
"""

cimport cython
from libc.string cimport memcpy

from pathoracle_cli.kernels.base.columns cimport Column, at, fail, foresee, need, raw
from pathoracle_cli.kernels.base.common cimport (
    PADDING, hash_text, i32, i64, plain_number, u8, u64, write_decimal
)
from pathoracle_cli.kernels.base.memory cimport zeroed
from pathoracle_cli.kernels.text.tokenizer cimport COMMENT, Rows


cdef inline u8 unescaped(u8 code) noexcept nogil:
    return c"\t" if code == c"t" else c"\n" if code == c"n" else c"\r" if code == c"r" else code


cdef inline u8 escape_code(u8 letter) noexcept nogil:
    """What follows the backslash that stands for this byte, or 0 if it stands for itself."""
    if letter in b" \\":
        return letter
    return c"t" if letter == c"\t" else c"n" if letter == c"\n" else c"r" if letter == c"\r" else 0


@cython.final
cdef class Labels:
    """With `direct`, labels are small numbers, and each is its own slot. Else slots are hashed."""

    def __init__(self, Column text, Column first_byte, Column slot, bint direct):
        self.columns = text, first_byte, slot
        self.text, self.first_byte, self.slot = &text.cells, &first_byte.cells, &slot.cells
        self.n, self.direct = len(first_byte) - 1, direct
        if self.text.width != 1 or self.slot.real or not self.slot.length or slot.maximum > self.n:
            fail(self.slot, b"does not fit the labels")
        if self.first_byte.width > 5:
            fail(self.first_byte, b"has the wrong type")

    def add_mirror(self):
        """Keep the labels in reverse order too, so that a run downwards is one copy as well."""
        memory = zeroed(self.text.length + PADDING, "B")
        cdef u8[::1] mirror = memory
        cdef i64 v, size
        with nogil:
            for v in range(self.n):
                size = self.size_of(v)
                memcpy(
                    &mirror[self.text.length - raw(self.first_byte, v + 1)],
                    self.text.data + raw(self.first_byte, v),
                    size,
                )
        if not self.mirror:
            self.mirror_memory, self.mirror = memory, &mirror[0]

    def find(self, str label):
        """The vertex with that label, or None."""
        cdef bytes padded = label.encode(errors="surrogatepass") + bytes(8)
        cdef i64 v = self.find_bytes(padded, len(padded) - 8)
        return None if v == UNKNOWN else v

    def find_numbers(self, const i64[::1] numbers, i32[::1] out):
        """The vertex of each whole number, or a negative value."""
        cdef u8[32] label
        cdef i64 i, sign
        with nogil:
            for i in range(numbers.shape[0]):
                label[0], sign = c"-", numbers[i] < 0
                out[i] = self.find_bytes(label, sign + write_decimal(
                    label + sign, 0 - <u64>numbers[i] if sign else <u64>numbers[i]
                ))

    def find_column(self, Rows rows, i64 column):
        """The vertex that each row has in that column, and the rows that need a closer look.

        Those are the rows without a vertex there, and comments that may not start with one.
        """
        vertices = zeroed(rows.count, "i")
        cdef i32[::1] found = vertices
        cdef i64 row, field
        with nogil:
            for row in range(rows.count):
                field = rows.first_field[row] + column
                if field < rows.first_field[row + 1]:
                    foresee(self.slot, self.first_slot(
                        &rows.letters[rows.start[field]], rows.end[field] - rows.start[field]
                    ))
            for row in range(rows.count):
                field, found[row] = rows.first_field[row] + column, UNKNOWN
                if field < rows.first_field[row + 1]:
                    found[row] = self.find_bytes(
                        &rows.letters[rows.start[field]], rows.end[field] - rows.start[field]
                    )
        return vertices, [
            row for row in range(rows.count)
            if found[row] == UNKNOWN or (column and rows.kind[row] == COMMENT)
        ]

    def text_of(self, vertices):
        """The labels of some vertices."""
        cdef bytearray buffer = bytearray()
        cdef i64 v
        labels = []
        for v in vertices:
            if len(buffer) < self.size_of(v):
                buffer = bytearray(2 * self.size_of(v))
            try:
                labels.append((<char*>buffer)[:self.unescape(v, buffer)].decode())
            except UnicodeDecodeError:
                fail(self.text, b"is not UTF-8")
        return labels

    cdef inline i64 first_slot(self, const u8* label, i64 length) noexcept nogil:
        if self.direct:
            return plain_number(label, length)
        return (hash_text(label, length) * <u64>self.slot.length) >> 32

    cdef i64 find_bytes(self, const u8* label, i64 length) except -1 nogil:
        """The vertex, or UNKNOWN. The label must be followed by 7 readable bytes."""
        cdef i64 _probes, v, i, place, stop, slot = self.first_slot(label, length)
        cdef u8 letter
        if self.direct:
            v = at(self.slot, slot) if 0 <= slot < self.slot.length else 0
            return v - 1 if v else UNKNOWN
        for _probes in range(self.slot.length):
            v = at(self.slot, slot) - 1
            if v < 0:
                break
            stop = self.size_of(v) - 1
            place = raw(self.first_byte, v)
            stop, i = stop + place, 0
            while i < length and place < stop:
                letter = self.text.data[place]
                if letter == c"\\":
                    place += 1
                    letter = unescaped(self.text.data[place])
                if letter != label[i]:
                    break
                i, place = i + 1, place + 1
            if i == length and place == stop:
                return v
            slot = slot + 1 if slot + 1 < self.slot.length else 0
        return UNKNOWN

    cdef i64 size_of(self, i64 v) except -1 nogil:
        """The stored size of a label, whose place and text are then safe to read."""
        cdef i64 start = at(self.first_byte, v), stop = at(self.first_byte, v + 1)
        need(self.text, start, stop)
        return stop - start if stop > start else fail(self.first_byte, b"is out of order")

    cdef i64 unescape(self, i64 v, u8* out) except -1 nogil:
        """Write the label as it was given, and return its length."""
        cdef i64 size = self.size_of(v) - 1, done = 0, length = 0
        cdef const u8* text = self.text.data + raw(self.first_byte, v)
        while done < size:
            if text[done] == c"\\":
                done += 1
                out[length] = unescaped(text[done])
            else:
                out[length] = text[done]
            done, length = done + 1, length + 1
        return length


def spell_labels(const u8[::1] text, const i64[::1] first_byte, const i32[::1] order,
                 u8[::1] out, i64[::1] out_first_byte):
    """Write the labels in `order` as they are stored. `out` has room for all to be escaped."""
    cdef i64 v, i, size = 0
    with nogil:
        for v in range(order.shape[0]):
            out_first_byte[v] = size
            for i in range(first_byte[order[v]], first_byte[order[v] + 1]):
                if escape_code(text[i]):
                    out[size], out[size + 1] = c"\\", escape_code(text[i])
                    size += 2
                else:
                    out[size] = text[i]
                    size += 1
            out[size] = c" "
            size += 1
        out_first_byte[order.shape[0]] = size


def number_labels(const u8[::1] text, const i64[::1] first_byte, i64[::1] out):
    """Write each label's value if it is a plain number without a sign, and else -1.

    Returns whether all are whole numbers as Python prints them, of any sign and size.
    """
    cdef i64 v, i, start, stop
    cdef bint all_whole = True
    with nogil:
        for v in range(out.shape[0]):
            start, stop = first_byte[v], first_byte[v + 1]
            out[v] = plain_number(&text[start], stop - start)
            if out[v] < 0 and all_whole:
                start += text[start] == c"-"
                all_whole = 0 < stop - start <= 100 and text[start] != c"0"
                for i in range(start, stop):
                    all_whole &= <u8>(text[i] - 48) < 10
    return all_whole


def fill_slots(const u64[::1] hashes, i32[::1] slots):
    """Enter each vertex, counted from 1, in the first free slot from its hash on."""
    cdef i64 v, slot
    with nogil:
        for v in range(hashes.shape[0]):
            slot = (hashes[v] * <u64>slots.shape[0]) >> 32
            while slots[slot]:
                slot = slot + 1 if slot + 1 < slots.shape[0] else 0
            slots[slot] = v + 1
