"""Reads numbers out of fields."""

cdef extern from "<strings.h>" nogil:
    int strncasecmp(const char*, const char*, size_t)

# How a number marks its fraction.
cpdef enum Mark:
    PLAIN = 0
    POINT = 1
    COMMA = 2
    COMMA_OR_THOUSANDS = 3      # as in 1,234

cdef enum:
    MOST_DIGITS = 400
    # Up to here a power of ten is an exact double, so one operation with it rounds correctly.
    EXACT_POWERS = 22

cdef double[EXACT_POWERS + 1] TEN_TO
for power in range(EXACT_POWERS + 1):
    TEN_TO[power] = float(f"1e{power}")


cdef inline bint is_digit(u8 letter) noexcept nogil:
    return <u8>(letter - 48) < 10


def parse_integers(Rows rows, const i32[::1] fields):
    """Return each field as a whole number without a sign, or -1 if it is not one."""
    result = np.empty(fields.shape[0], np.int64)
    cdef i64[::1] values = result
    cdef i64 i, at, end, value
    with nogil:
        for i in range(fields.shape[0]):
            at, end, value = rows.start[fields[i]], rows.end[fields[i]], 0
            if not 0 < end - at <= 18:
                at, end = 0, -1
            while at < end and is_digit(rows.letters[at]):
                value = 10 * value + rows.letters[at] - 48
                at += 1
            values[i] = value if at == end else -1
    return result


def parse_reals(Rows rows, const i32[::1] fields, bint thousands=False):
    """Return each field as a number, or NaN if it is not one, and the Mark of each.

    A comma is a decimal mark, unless it separates `thousands`.
    """
    results = np.empty(fields.shape[0]), np.zeros(fields.shape[0], np.uint8)
    cdef double[::1] values = results[0]
    cdef u8[::1] marks = results[1]
    cdef i64 i, start
    with nogil:
        for i in range(fields.shape[0]):
            start = rows.start[fields[i]]
            values[i] = parse_real(
                &rows.letters[start], rows.end[fields[i]] - start, thousands, &marks[i]
            )
    return results


def parse_texts(const u8[::1] text, const i64[::1] first_byte, bint thousands=False):
    """Return what `parse_reals` does, for texts that follow each other in `text`."""
    cdef i64 i, count = first_byte.shape[0] - 1
    results = np.full(count, NAN), np.zeros(count, np.uint8)
    cdef double[::1] values = results[0]
    cdef u8[::1] marks = results[1]
    with nogil:
        for i in range(count):
            if first_byte[i] < first_byte[i + 1]:
                values[i] = parse_real(
                    &text[first_byte[i]], first_byte[i + 1] - first_byte[i], thousands, &marks[i]
                )
    return results


cdef double parse_real(const u8* text, i64 length, bint thousands, u8* mark) noexcept nogil:
    cdef char[MOST_DIGITS + 32] digits
    cdef i64 at = 0, count = 0, whole = -1, exponent = 0
    cdef u64 mantissa = 0
    cdef double value, sign = 1
    if length > MOST_DIGITS:
        return NAN
    if length and text[0] in b"+-":
        sign, at = -1 if text[0] == c"-" else 1, 1
    if length - at in (3, 8) and not is_digit(text[at]):
        if not strncasecmp(<const char*>text + at, b"infinity", length - at):
            return sign * INFINITY
    while at < length:
        if is_digit(text[at]):
            digits[count], mantissa = text[at], 10 * mantissa + text[at] - 48
            count += 1
        elif thousands and text[at] == c",":
            if whole >= 0 or not count or not is_group(text + at + 1, length - at - 1):
                return NAN
        elif whole < 0 and text[at] in b".,":
            whole, mark[0] = count, POINT if text[at] == c"." else COMMA
        else:
            break
        at += 1
    if not count:
        return NAN
    if at < length:
        exponent = parse_exponent(text + at, length - at)
        if exponent == NO_EXPONENT:
            return NAN
    elif mark[0] == COMMA and 1 <= whole <= 3 and count == whole + 3 and digits[0] != c"0":
        mark[0] = COMMA_OR_THOUSANDS
    if whole >= 0:
        exponent -= count - whole
    if count <= 15 and -EXACT_POWERS <= exponent <= EXACT_POWERS:
        value = mantissa * TEN_TO[exponent] if exponent >= 0 else mantissa / TEN_TO[-exponent]
    else:
        # Without a decimal mark the text means the same in every locale.
        snprintf(digits + count, 32, b"e%d", <int>exponent)
        value = strtod(digits, NULL)
    # Too large a number is not the same as "no edge". Adding zero turns -0 into 0.
    return NAN if value == INFINITY else sign * value + 0.0


cdef inline bint is_group(const u8* text, i64 length) noexcept nogil:
    """Return whether the text starts with exactly three digits."""
    return (
        length >= 3 and is_digit(text[0]) and is_digit(text[1]) and is_digit(text[2])
        and not (length > 3 and is_digit(text[3]))
    )


cdef enum:
    NO_EXPONENT = 1 << 30


cdef i64 parse_exponent(const u8* text, i64 length) noexcept nogil:
    """Read what may follow the digits: an exponent (Fortran's too), then a `# note`."""
    cdef i64 at = 0, first, exponent = 0
    if text[0] in b"eEdD":
        first = at = 1 + (length > 1 and text[1] in b"+-")
        while at < length and is_digit(text[at]) and at < first + 6:
            exponent = 10 * exponent + text[at] - 48
            at += 1
        if at == first:
            return NO_EXPONENT
        if text[1] == c"-":
            exponent = -exponent
    first = at
    while at < length and text[at] in b" \t":
        at += 1
    return exponent if at == length or (at > first and text[at] == c"#") else NO_EXPONENT
