# The fields of CSV (RFC 4180). A text is written as it is, and then made safe where it stands.


cdef inline int make_safe(TextBuffer* out, i64 start) except -1 nogil:
    """Quote the text from `start` on if need be, and put an apostrophe before a formula."""
    cdef i64 size = out.size - start
    cdef const u8* text = out.data + start
    cdef bint needs_quotes = (
        memchr(text, c",", size) != NULL or memchr(text, c'"', size) != NULL
        or memchr(text, c"\n", size) != NULL or memchr(text, c"\r", size) != NULL
    )
    if unlikely(opens_formula(text, size) and not is_plain_number(text, size)):
        insert(out, start, c"'")
    return enclose(out, start) if needs_quotes else 0


cdef inline bint opens_formula(const u8* text, i64 size) noexcept nogil:
    """Return whether the text, after any spaces, starts as a spreadsheet's formula may.

    That is with a sign of OWASP's ASVS 1.2.10, its full-width form, or a line end.
    """
    cdef const char* full_width = b"\xef\xbc\x9d\xef\xbc\x8b\xef\xbc\x8d\xef\xbc\xa0"
    cdef i64 sign, i = 0
    while i < size and text[i] == c" ":
        i += 1
    if size - i >= 3 and text[i] == 0xEF:
        for sign in range(4):
            if memcmp(text + i, full_width + 3 * sign, 3) == 0:
                return True
    return i < size and text[i] in b"=+-@\t\r\n\0"


cdef inline bint is_plain_number(const u8* text, i64 size) noexcept nogil:
    """Return whether the text is just a number, such as -7, +0.5 or -1e-3."""
    cdef i64 start = text[0] in b"+-", i = skip_digits(text, start, size), digits = i - start
    if i < size and text[i] == c".":
        start, i = i + 1, skip_digits(text, i + 1, size)
        digits += i - start
    if digits and i + 1 < size and text[i] in b"eE":
        start = i + 1 + (text[i + 1] in b"+-")
        i = skip_digits(text, start, size)
        digits = i - start
    return digits > 0 and i == size


cdef inline i64 skip_digits(const u8* text, i64 i, i64 size) noexcept nogil:
    while i < size and <u8>(text[i] - 48) < 10:
        i += 1
    return i


cdef inline int insert(TextBuffer* out, i64 position, u8 letter) except -1 nogil:
    reserve(out, 1)
    memmove(out.data + position + 1, out.data + position, out.size - position)
    out.data[position] = letter
    out.size += 1
    return 0


cdef inline int enclose(TextBuffer* out, i64 start) except -1 nogil:
    """Put the text from `start` on in quotes, and double each quote in it, working backwards."""
    cdef i64 i, end, growth = 2
    for i in range(start, out.size):
        growth += out.data[i] == c'"'
    reserve(out, growth)
    end = out.size + growth - 1
    out.data[end] = c'"'
    for i in range(out.size - 1, start - 1, -1):
        end -= 1
        out.data[end] = out.data[i]
        if out.data[end] == c'"':
            end -= 1
            out.data[end] = c'"'
    out.data[start] = c'"'
    out.size += growth
    return 0
