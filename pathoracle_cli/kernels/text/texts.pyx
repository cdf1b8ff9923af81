"""Numbered texts in two columns: the labels of the vertices, or the values of a kept column.

They are stored as a PATH prints them: escaped, and with a space after each.
"""


cdef class Texts:
    def __init__(self, Column text, Column first_byte):
        self.columns, self.n = (text, first_byte), len(first_byte) - 1
        self.text, self.first_byte = &text.view, &first_byte.view
        if self.text.width != 1 or self.first_byte.real or self.first_byte.width > 5 or self.n < 0:
            fail(self.first_byte, b"has the wrong type")

    def __len__(self):
        return self.n

    def add_reversed_copy(self):
        """Keep the texts in reverse order too, so that a downward run is also one copy."""
        memory = prefer_large_pages(zeroed(self.text.length + PADDING, "B"))
        cdef u8[::1] reversed_text = memory
        cdef i64 v, size
        with nogil:
            for v in range(self.n):
                size = stored_size(self, v)
                memcpy(
                    &reversed_text[self.text.length - raw(self.first_byte, v + 1)],
                    self.text.data + raw(self.first_byte, v),
                    size,
                )
        if not self.reversed_text:
            self.reversed_memory, self.reversed_text = memory, &reversed_text[0]

    def add_json(self):
        """Keep the texts as JSON strings too, each with a comma and a space after it."""
        cdef i64 v, size = 0, longest = 0
        for v in range(self.n):
            longest = max(longest, stored_size(self, v))
        cdef u8[::1] scratch = zeroed(json_room(longest), "B")
        positions = zeroed(5 * (self.n + 1) + PADDING, "B")
        cdef u8[::1] first_byte = positions
        for v in range(self.n):
            size += self.write_json(v, &scratch[0])
            memcpy(&first_byte[5 * v + 5], &size, 5)
        memory = prefer_large_pages(zeroed(size + PADDING, "B"))
        cdef u8[::1] text = memory
        size = 0
        for v in range(self.n):
            longest = self.write_json(v, &scratch[0])
            memcpy(&text[size], &scratch[0], longest)
            size += longest
        json = Texts(
            in_memory(self.text, memory, 1, False), in_memory(self.first_byte, positions, 5, False)
        )
        json.add_reversed_copy()
        if self.json is None:
            self.json = json

    def text_of(self, numbers):
        """Return the texts with these numbers, as they were given."""
        cdef bytearray buffer = bytearray()
        cdef i64 v
        texts = []
        for v in numbers:
            if len(buffer) < stored_size(self, v):
                buffer = bytearray(2 * stored_size(self, v))
            try:
                texts.append((<char*>buffer)[:self.unescape(v, buffer)].decode())
            except UnicodeDecodeError:
                fail(self.text, b"is not UTF-8")
        return texts

    def unescape_all(self, u8[::1] out, i64[::1] out_first_byte):
        """Write all texts as given, undoing `spell_texts`. `out` is as large as the stored text."""
        cdef i64 v, size = 0
        with nogil:
            for v in range(self.n):
                out_first_byte[v] = size
                if size + stored_size(self, v) > out.shape[0]:
                    fail(self.first_byte, b"is out of order")
                size += self.unescape(v, &out[size])
            out_first_byte[self.n] = size

    cdef i64 unescape(self, i64 v, u8* out) except -1 nogil:
        """Write a text as it was given, and return its length."""
        cdef i64 size = stored_size(self, v) - 1, done = 0, length = 0
        cdef const u8* text = self.text.data + raw(self.first_byte, v)
        while done < size:
            if text[done] == c"\\":
                done += 1
                out[length] = unescaped(text[done])
            else:
                out[length] = text[done]
            done, length = done + 1, length + 1
        return length

    cdef i64 write_json(self, i64 v, u8* out) except -1 nogil:
        """Write text v as JSON, a comma and a space. Return the length, at most `json_room`."""
        # The plain text waits behind the most that its escaped form can take.
        cdef u8* plain = out + json_room(stored_size(self, v)) - stored_size(self, v)
        cdef i64 i, length = 1
        out[0] = c'"'
        for i in range(self.unescape(v, plain)):
            if plain[i] < 32 or plain[i] == 127:
                length += snprintf(<char*>out + length, 7, b"\\u%04x", plain[i])
                continue
            if plain[i] in b'"\\':
                out[length], length = c"\\", length + 1
            out[length], length = plain[i], length + 1
        memcpy(out + length, <const char*>b'", ', 3)
        return length + 3


@cython.final
cdef class TextBuilder:
    """Gathers texts, and spells them as they are stored."""

    def __dealloc__(self):
        free(self.text)
        free(self.ends.items)

    cdef int make_room(self, i64 size) except -1 nogil:
        if self.size + size >= self.capacity:
            self.text = <u8*>resize(self.text, 2 * (self.size + size) + 1)
            self.capacity = 2 * (self.size + size) + 1
        return 0

    cdef int add(self, const u8* text, i64 length) except -1 nogil:
        self.make_room(2 * length + 1)
        self.size += spell(text, length, self.text + self.size)
        return add_number(&self.ends, self.size)

    cdef extend(self, TextBuilder other):
        cdef i64 i
        self.make_room(other.size)
        if other.size:
            memcpy(self.text + self.size, other.text, other.size)
        for i in range(other.ends.count):
            add_number(&self.ends, self.size + other.ends.items[i])
        self.size += other.size

    cdef Texts finish(self, Texts model):
        """Return a copy of the texts in memory. Errors in it name the columns of `model`."""
        cdef u8[::1] text = zeroed(self.size + PADDING, "B")
        cdef u8[::1] first_byte = zeroed(5 * (self.ends.count + 1) + PADDING, "B")
        cdef i64 i
        if self.size:
            memcpy(&text[0], self.text, self.size)
        for i in range(self.ends.count):
            memcpy(&first_byte[5 * i + 5], &self.ends.items[i], 5)
        return Texts(
            in_memory(model.text, text, 1, False), in_memory(model.first_byte, first_byte, 5, False)
        )


cdef Texts texts_like(Texts model, list texts):
    cdef TextBuilder builder = TextBuilder()
    cdef bytes text
    for string in texts:
        text = string.encode(errors="replace")
        builder.add(text, len(text))
    return builder.finish(model)


cdef inline u8 escape_code(u8 letter) noexcept nogil:
    """Return the letter that follows the backslash in this byte's escape, or 0 if it has none."""
    if letter in b" \\":
        return letter
    return c"t" if letter == c"\t" else c"n" if letter == c"\n" else c"r" if letter == c"\r" else 0


cdef inline i64 spell(const u8* text, i64 length, u8* out) noexcept nogil:
    """Write one text as it is stored, and return how many bytes that takes."""
    cdef i64 i, size = 0
    for i in range(length):
        if escape_code(text[i]):
            out[size], out[size + 1] = c"\\", escape_code(text[i])
            size += 2
        else:
            out[size] = text[i]
            size += 1
    out[size] = c" "
    return size + 1


def spell_texts(const u8[::1] text, const i64[::1] first_byte, const i32[::1] order,
                u8[::1] out, i64[::1] out_first_byte):
    """Write the texts in `order` as they are stored. `out` has room for all to be escaped."""
    cdef const u8* letters = &text[0] if text.shape[0] else NULL
    cdef i64 v, start, size = 0
    with nogil:
        for v in range(order.shape[0]):
            out_first_byte[v], start = size, first_byte[order[v]]
            size += spell(letters + start, first_byte[order[v] + 1] - start, &out[size])
        out_first_byte[order.shape[0]] = size
