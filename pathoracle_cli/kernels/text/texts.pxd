cdef class Texts:
    cdef ColumnView* text
    cdef ColumnView* first_byte
    cdef i64 n
    cdef const u8* reversed_text
    cdef object columns, reversed_memory
    cdef Texts json

    cdef i64 unescape(self, i64 v, u8* out) except -1 nogil
    cdef i64 write_json(self, i64 v, u8* out) except -1 nogil


@cython.final
cdef class TextBuilder:
    cdef u8* text
    cdef i64 size, capacity
    cdef List ends

    cdef int make_room(self, i64 size) except -1 nogil
    cdef int add(self, const u8* text, i64 length) except -1 nogil
    cdef extend(self, TextBuilder other)
    cdef Texts finish(self, Texts model)


cdef Texts texts_like(Texts model, list texts)


cdef inline i64 stored_size(Texts texts, i64 v) except -1 nogil:
    """Return text v's size with its separator. Its position and bytes are then safe to read."""
    cdef i64 start = at(texts.first_byte, v), stop = at(texts.first_byte, v + 1)
    need(texts.text, start, stop)
    return stop - start if stop > start else fail(texts.first_byte, b"is out of order")


cdef inline bint has_no_escape(const u8* text, i64 size) noexcept nogil:
    """Return whether a stored text has no backslash. This reads up to 7 bytes past the text."""
    cdef u64 word, found = 0, ones = 0x0101010101010101ULL
    cdef i64 done = 0
    while done < size:
        # A backslash becomes a byte of 0, and only subtracting from such a one sets its top bit.
        word = (load_word(text + done) & low_bytes(min(size - done, 8))) ^ (ones * c"\\")
        found |= (word - ones) & ~word
        done += 8
    return not found & (ones << 7)


cdef inline i64 json_room(i64 size) noexcept nogil:
    """Return the room that `write_json` needs for a text of that stored size."""
    return 7 * size + 8


cdef inline u8 unescaped(u8 code) noexcept nogil:
    return c"\t" if code == c"t" else c"\n" if code == c"n" else c"\r" if code == c"r" else code
