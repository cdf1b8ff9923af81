"""Reads the numbers in OPL, osmium's format with one OpenStreetMap object a line.

    n12 v3 dV Tbarrier=gate x-8.61 y41.15
    w7 v1 dV Thighway=path Nn12xy,n13x-8.6y41.2

Tags are escaped, so that they hold no space.
"""

cdef enum:
    DECIMALS = 7
    # A coordinate that is not given has this value, which is beyond any that is on the earth.
    NOWHERE = 0x7FFFFFFF


def scan(bytes text):
    """Read whole lines of OPL, and return three arrays, each with three columns:

    - the nodes: an id, a longitude and a latitude, in units of 10^-7 degrees;
    - likewise the nodes that the ways list;
    - the lines with tags or members: where each starts, where its tags or members end, and how
      many nodes the ways have listed by its end.
    """
    cdef List nodes = List(NULL, 0, 0), refs = List(NULL, 0, 0), lines = List(NULL, 0, 0)
    cdef const char* first = text
    cdef const char* line = first
    cdef const char* end = first + len(text)
    cdef const char* line_end
    cdef const char* rest
    try:
        while line < end:
            line_end = <const char*>memchr(line, c"\n", end - line)
            if line_end == NULL:
                raise ValueError("a line has no end")
            rest = read_line(line, line_end, &nodes, &refs)
            if rest != NULL:
                add(&lines, line - first)
                add(&lines, rest - first)
                add(&lines, refs.count // 3)
            line = line_end + 1
        return as_rows(nodes), as_rows(refs), as_rows(lines)
    finally:
        free(nodes.items)
        free(refs.items)
        free(lines.items)


cdef const char* read_line(
    const char* line, const char* end, List* nodes, List* refs
) except? NULL:
    """Read a line's numbers. Return where its unread part ends, or NULL for a node without tags."""
    cdef const char* rest
    cdef const char* cursor
    if line[0] == c"n":
        rest = last_space(line, last_space(line, end))
        read_id(line + 1, nodes)
        cursor = read_coordinate(rest + 1, c"x", nodes)
        read_coordinate(cursor + (cursor < end), c"y", nodes)
        if rest - last_space(line, rest) == len(b" T"):
            return NULL
        return rest
    if line[0] != c"w":
        return end
    rest = last_space(line, end)
    cursor = rest + len(b" N")
    while cursor < end and cursor[0] == c"n":
        cursor = read_id(cursor + 1, refs)
        cursor = read_coordinate(read_coordinate(cursor, c"x", refs), c"y", refs) + 1
    return rest


cdef inline const char* last_space(const char* line, const char* end) noexcept:
    """Return the last space before `end`, or else the line's start."""
    while end > line:
        end -= 1
        if end[0] == c" ":
            break
    return end


cdef inline const char* read_id(const char* cursor, List* found) except NULL:
    """Add an id to the list, and return where it ends. The end of the line stops any number."""
    cdef bint is_negative = cursor[0] == c"-"
    cdef u64 size = 0
    cursor += is_negative
    while is_digit(cursor[0]):
        size, cursor = 10 * size + cursor[0] - c"0", cursor + 1
    add(found, 0 - size if is_negative else size)
    return cursor


cdef inline const char* read_coordinate(const char* cursor, char letter, List* found) except NULL:
    """Add the coordinate that follows `letter` to the list, or NOWHERE. Return where it ends."""
    cdef u64 units = 0
    cdef i64 _decimal
    cursor += cursor[0] == letter
    cdef bint is_negative = cursor[0] == c"-"
    cursor += is_negative
    if not is_digit(cursor[0]):
        add(found, NOWHERE)
        return cursor
    while is_digit(cursor[0]):
        units, cursor = 10 * units + cursor[0] - c"0", cursor + 1
    cursor += cursor[0] == c"."
    for _decimal in range(DECIMALS):
        units *= 10
        if is_digit(cursor[0]):
            units, cursor = units + cursor[0] - c"0", cursor + 1
    add(found, 0 - units if is_negative else units)
    return cursor


cdef object as_rows(List numbers):
    array = np.empty(numbers.count, np.int64)
    cdef i64[::1] items = array
    if numbers.count:
        memcpy(&items[0], numbers.items, numbers.count * sizeof(i64))
    return array.reshape(-1, 3)
