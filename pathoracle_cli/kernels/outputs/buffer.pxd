# A buffer of text that grows, and the functions that write into it. It starts zeroed.


cdef enum:
    # Room for any number, or any fixed text of a row.
    SMALL_TEXT = 64
    # A snap is rounded to millimetres.
    SNAP_SCALE = 1000

cdef struct TextBuffer:
    u8* data
    i64 size
    i64 capacity


cdef inline u8* reserve(TextBuffer* out, i64 size) except NULL nogil:
    """Make room for `size` more bytes and padding after them, and return where to write."""
    size += out.size + PADDING
    if unlikely(size > out.capacity):
        out.data = <u8*>resize(out.data, 2 * size)
        out.capacity = 2 * size
    return out.data + out.size


cdef inline int put_bytes(TextBuffer* out, const void* text, i64 size) except -1 nogil:
    memcpy(reserve(out, size), text, size)
    out.size += size
    return 0


cdef inline int put(TextBuffer* out, const char* text) except -1 nogil:
    return put_bytes(out, text, strlen(text))


cdef inline int put_number(TextBuffer* out, double value, double scale) except -1 nogil:
    """Write a whole number below 2^53 in full, and any other as %.15g.

    This is fast if `scale`, a power of ten, makes the number whole.
    """
    cdef u8* cursor = reserve(out, SMALL_TEXT)
    cdef double units = rint(value * scale)
    cdef int digits
    if value < 0:
        put(out, b"-")
        return put_number(out, -value, scale)
    if adds_exactly(value) and value == <i64>value:
        out.size += write_decimal(cursor, <i64>value)
    elif value >= 1e-4 and max(units, scale) < 1e15 and units / scale == value:
        # With a 1 before them, the decimals keep their leading zeros. The point replaces it.
        digits = write_decimal(cursor, <i64>value)
        out.size += digits + write_decimal(cursor + digits, <i64>(units + scale * (1 - <i64>value)))
        cursor[digits] = c"."
        while out.data[out.size - 1] == c"0":
            out.size -= 1
    elif value == INFINITY or value != value:
        put(out, b"inf" if value == INFINITY else b"nan")
    else:
        out.size += snprintf(<char*>cursor, SMALL_TEXT, b"%.15g", value)
    return 0


cdef inline int put_text(TextBuffer* out, Texts texts, i64 v) except -1 nogil:
    """Write text v as it is stored, with the separator that follows it."""
    cdef i64 size = stored_size(texts, v)
    return put_bytes(out, texts.text.data + raw(texts.first_byte, v), size)


cdef inline int put_field(TextBuffer* out, Texts labels, i64 v) except -1 nogil:
    """Write a label and a tab. Outside a path, a label's spaces are not escaped."""
    cdef i64 i = 0, length = 0, size = stored_size(labels, v) - 1
    cdef const u8* text = labels.text.data + raw(labels.first_byte, v)
    cdef u8* cursor = reserve(out, size + 2)
    if size <= PADDING and has_no_escape(text, size):
        memcpy(cursor, text, PADDING)
        i = length = size
    while i < size:
        if unlikely(text[i] == c"\\"):
            cursor[length] = c"\\"
            i, length = i + 1, length + (text[i + 1] != c" ")
        cursor[length] = text[i]
        i, length = i + 1, length + 1
    cursor[length] = c"\t"
    out.size += length + 1
    return 0


cdef inline int put_plain(TextBuffer* out, Texts texts, i64 v) except -1 nogil:
    """Write text v as it was given, without escapes."""
    out.size += texts.unescape(v, reserve(out, stored_size(texts, v)))
    return 0


cdef inline int put_string(TextBuffer* out, Texts texts, i64 v) except -1 nogil:
    """Write text v as a JSON string, followed by a comma and a space."""
    out.size += texts.write_json(v, reserve(out, json_room(stored_size(texts, v))))
    return 0


cdef inline int put_runs(TextBuffer* out, Texts texts, Runs* path) except -1 nogil:
    """Write a path's texts. A run is one copy: if it goes down, from the reversed text, if any."""
    cdef const u8* reversed_text = texts.reversed_text
    cdef const u8* source
    cdef u8* cursor
    cdef i64 i, v, start, stop, done
    cdef Run run
    if reversed_text:
        prefetch_runs(texts, path)
    for i in range(path.count):
        run = path.runs[i]
        if not reversed_text and run.first > run.last:
            for v in range(run.first, run.last - 1, -1):
                put_text(out, texts, v)
            continue
        start = at(texts.first_byte, min(run.first, run.last))
        stop = at(texts.first_byte, max(run.first, run.last) + 1)
        need(texts.text, start, stop)
        source = texts.text.data + start
        if run.first > run.last:
            source = reversed_text + texts.text.length - stop
        cursor, done = reserve(out, stop - start), 0
        # Copies of a fixed size are inlined. What they write past the end is overwritten.
        while done < stop - start:
            memcpy(cursor + done, source + done, PADDING)
            done += PADDING
        out.size += stop - start
    return 0


cdef inline int prefetch_runs(Texts texts, Runs* path) except -1 nogil:
    cdef const u8* source
    cdef i64 i, start
    for i in range(path.count):
        prefetch_at(texts.first_byte, path.runs[i].first)
        prefetch_at(texts.first_byte, path.runs[i].last)
    for i in range(path.count):
        start = at(texts.first_byte, path.runs[i].first)
        source = texts.text.data + start
        if path.runs[i].first > path.runs[i].last:
            source = texts.reversed_text + texts.text.length - start
        prefetch(source - 8)
        prefetch(source + 56)
        prefetch(source + 120)
    return 0


cdef inline void prefetch_label(Texts labels, i64 later, i64 soon) noexcept nogil:
    prefetch_at(labels.first_byte, later)
    if <u64>soon < labels.first_byte.ready:
        prefetch_at(labels.text, raw(labels.first_byte, soon))
