"""Finds the vertices of labels, straight from an index's columns."""

cdef enum:
    # Finding a label waits for its slot, its position and its text. Each is prefetched rows ahead.
    STAGES = 3
    AHEAD = 8
    # Of hashed labels, five in six lie in one of this many slots from their first.
    PROBES = 3
    # A float with more digits than this may have lost the last ones of an id.
    SAFE_DIGITS = 15


cdef i64 whole_float(const u8* text, i64 length) noexcept nogil:
    """Return the whole number that a float such as `1001.0` or `1e+05` spells, or else -1."""
    cdef i64 i, mark = 0, exponent = 0, number = 0
    cdef bint has_exponent = length > 4 and text[length - 4] in b"eE" and text[length - 3] == c"+"
    if has_exponent:
        if not (is_digit(text[length - 2]) and is_digit(text[length - 1])):
            return -1
        exponent, length = 10 * (text[length - 2] - 48) + text[length - 1] - 48, length - 4
    while mark < length and is_digit(text[mark]):
        mark += 1
    if not 0 < mark <= SAFE_DIGITS - exponent or (mark > 1 and text[0] == c"0"):
        return -1
    if mark < length and text[mark] not in b".,":
        return -1
    cdef i64 decimals = max(length - mark - 1, 0)
    # Excel, which writes a capital, rounds away the digits that it does not show.
    if has_exponent and text[length] == c"E" and decimals < exponent:
        return -1
    # In `1.000`, the mark may separate thousands.
    if not has_exponent and (decimals == 0 or (decimals == 3 and mark <= 3)):
        return -1
    for i in range(mark):
        number = 10 * number + text[i] - 48
    for i in range(max(decimals, exponent)):
        if i < decimals and not is_digit(text[mark + 1 + i]):
            return -1
        if i < exponent:
            number = 10 * number + (text[mark + 1 + i] - 48 if i < decimals else 0)
        elif text[mark + 1 + i] != c"0":
            return -1
    return number


cdef inline bint is_digit(u8 letter) noexcept nogil:
    return <u8>(letter - 48) < 10


@cython.final
cdef class Labels(Texts):
    """The labels, in hashed slots. With `direct` they are small numbers, each its own slot."""

    def __init__(self, Column text, Column first_byte, Column slot, bint direct):
        super().__init__(text, first_byte)
        self.slot_column, self.slot, self.direct = slot, &slot.view, direct
        if self.slot.real or not self.slot.length or slot.maximum > self.n:
            fail(self.slot, b"does not fit the labels")

    def find(self, str label):
        """Return the vertex with that label, or None."""
        cdef bytes padded = label.encode(errors="surrogatepass") + bytes(8)
        cdef i64 v = self.find_bytes(padded, len(padded) - 8)
        return None if v == UNKNOWN else v

    def find_written(self, str text):
        """Return a field's vertex, or None. `1001.0` and `1e+05` may stand for whole numbers."""
        cdef bytes padded = text.encode(errors="surrogatepass") + bytes(8)
        cdef i64 v = self.find_field(padded, len(padded) - 8)
        return None if v == UNKNOWN else v

    def find_numbers(self, const i64[::1] numbers, i32[::1] out):
        """Write the vertex of each whole number to `out`, or a negative value if it has none."""
        cdef i64 i
        with nogil:
            for i in range(numbers.shape[0]):
                out[i] = self.find_number(numbers[i])

    def may_open_comments(self):
        """Return whether any label starts with # or %."""
        cdef i64 v
        for v in range(self.n):
            if at(self.text, at(self.first_byte, v)) in b"#%":
                return True
        return False

    def find_column(self, Rows rows, i64 column, bint skips_comments):
        """Return the vertex that each row has in the column, and the rows that need a closer look.

        Those rows have no vertex there or, past column 0, are comments that are not skipped.
        """
        vertices = zeroed(rows.count, "i")
        cdef i32[::1] found = vertices
        cdef i64 row, field
        cdef i64[2 * STAGES * AHEAD] positions
        with nogil:
            for row in range(-STAGES * AHEAD, rows.count):
                self.look_ahead(rows, column, row, positions)
                if row < 0:
                    continue
                field, found[row] = rows.first_field[row] + column, UNKNOWN
                if field < rows.first_field[row + 1] and not (
                    skips_comments and rows.kind[row] == COMMENT
                ):
                    found[row] = self.find_field(
                        &rows.letters[rows.start[field]], rows.end[field] - rows.start[field]
                    )
        return vertices, [
            row for row in range(rows.count)
            if (found[row] == UNKNOWN or (column and rows.kind[row] == COMMENT))
            and not (skips_comments and rows.kind[row] == COMMENT)
        ]

    cdef inline int look_ahead(
        self, Rows rows, i64 column, i64 row, i64* positions
    ) except -1 nogil:
        """Prefetch for the coming rows. `positions` is a ring with the first slot of each."""
        cdef i64 field, probe, ring = 2 * STAGES * AHEAD, new = row + STAGES * AHEAD
        cdef i64* position = &positions[new % ring]
        position[0] = -1
        if new < rows.count and rows.first_field[new] + column < rows.first_field[new + 1]:
            field = rows.first_field[new] + column
            position[0] = self.first_slot(
                &rows.letters[rows.start[field]], rows.end[field] - rows.start[field]
            )
            prefetch_at(self.slot, position[0])
        if self.direct or new < 2 * AHEAD:
            return 0
        for probe in range(PROBES):
            prefetch_at(self.first_byte, self.vertex_near(positions[(new - AHEAD) % ring], probe))
            self.prefetch_text(self.vertex_near(positions[(new - 2 * AHEAD) % ring], probe))
        return 0

    cdef inline i64 vertex_near(self, i64 slot, i64 probe) noexcept nogil:
        """Return the vertex `probe` slots further on, for prefetching, or 0 if none is at hand."""
        slot += probe
        return max(raw(self.slot, slot) - 1, 0) if <u64>slot < self.slot.ready else 0

    cdef inline i64 find_field(self, const u8* text, i64 length) except -1 nogil:
        cdef i64 number, v = self.find_bytes(text, length)
        cdef bint sign = text[0] == c"-"
        if v != UNKNOWN:
            return v
        number = whole_float(text + sign, length - sign)
        return UNKNOWN if number < 0 else self.find_number(-number if sign else number)

    cdef i64 find_number(self, i64 number) except -1 nogil:
        cdef u8[32] label
        cdef bint sign = number < 0
        label[0] = c"-"
        return self.find_bytes(
            label, sign + write_decimal(label + sign, 0 - <u64>number if sign else <u64>number)
        )

    cdef void expect_numbers(self, i64 one, i64 other) noexcept nogil:
        """Prefetch what finding two numbers will read, stage by stage, so their waits overlap."""
        cdef u8[32] label
        cdef i64[2] slots
        cdef i64 i, probe
        for i in range(2):
            slots[i] = self.first_slot(label, write_decimal(label, other if i else one))
            prefetch_at(self.slot, slots[i])
        if self.direct:
            return
        for i in range(2):
            for probe in range(PROBES):
                prefetch_at(self.first_byte, self.vertex_near(slots[i], probe))
        for i in range(2):
            for probe in range(PROBES):
                self.prefetch_text(self.vertex_near(slots[i], probe))

    cdef inline void prefetch_text(self, i64 v) noexcept nogil:
        if <u64>v < self.first_byte.ready:
            prefetch_at(self.text, raw(self.first_byte, v))

    cdef inline i64 first_slot(self, const u8* label, i64 length) noexcept nogil:
        if self.direct:
            return plain_number(label, length)
        return (hash_text(label, length) * <u64>self.slot.length) >> 32

    cdef i64 find_bytes(self, const u8* label, i64 length) except -1 nogil:
        """Return the label's vertex, or UNKNOWN. Seven readable bytes must follow the label."""
        cdef i64 _probes, v, size, slot = self.first_slot(label, length)
        if self.direct:
            v = at(self.slot, slot) if 0 <= slot < self.slot.length else 0
            return v - 1 if v else UNKNOWN
        for _probes in range(self.slot.length):
            v = at(self.slot, slot) - 1
            if v < 0:
                break
            size = stored_size(self, v) - 1
            if spells(self.text.data + raw(self.first_byte, v), size, label, length):
                return v
            slot = slot + 1 if slot + 1 < self.slot.length else 0
        return UNKNOWN


cdef inline bint spells(const u8* stored, i64 size, const u8* label, i64 length) noexcept nogil:
    """Return whether a stored text is the label. With escapes it is the longer of the two."""
    cdef i64 i = 0, done = 0
    cdef u64 word, difference = 0
    cdef u8 letter
    if size == length:
        while i < length:
            word = load_word(stored + i) ^ load_word(label + i)
            difference |= word & low_bytes(min(size - i, 8))
            i += 8
        return not difference and has_no_escape(stored, size)
    while i < length < size and done < size:
        letter = stored[done]
        if letter == c"\\":
            done += 1
            letter = unescaped(stored[done])
        if letter != label[i]:
            return False
        i, done = i + 1, done + 1
    return i == length and done == size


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
                    all_whole &= is_digit(text[i])
    return all_whole


def fill_slots(const u64[::1] hashes, const i32[::1] vertices, i32[::1] slots):
    """Enter each vertex, counted from 1, in the first free slot from its hash on."""
    cdef i64 i, slot
    with nogil:
        for i in range(hashes.shape[0]):
            slot = (hashes[i] * <u64>slots.shape[0]) >> 32
            while slots[slot]:
                slot = slot + 1 if slot + 1 < slots.shape[0] else 0
            slots[slot] = vertices[i] + 1
