"""The filters that make a block of a column compress well. formats/index.md specifies them.

A block is rows of values, and a lane is one position in every row. A tile is a few rows. The
filters go tile by tile, one at a time, in loops that the compiler can vectorise. Values of up to
four bytes are held in 32 bits, so that a vector has room for twice as many.
"""

cdef enum:
    MOST_LANES = 32
    TILE = 256      # rows, which stay in the fastest cache

ctypedef fused Word:
    u32
    u64


cdef inline Word zigzag_word(Word difference, Word mask) noexcept nogil:
    """Map 0, -1, 1, -2... to 0, 1, 2, 3..., within the bits of `mask`."""
    cdef Word is_negative = (difference & (mask ^ mask >> 1)) != 0
    return (difference << 1 ^ <Word>(0 - is_negative)) & mask


cdef inline Word unzigzag_word(Word code) noexcept nogil:
    return code >> 1 ^ <Word>(0 - (code & 1))


def encode_block(const u8[::1] words, int width, int lanes, int filters):
    """Return the filtered values, in `width` bytes each. They form rows of `lanes` values.

    `words` holds each value in 4 bytes if `width` is at most 4, and otherwise in 8.
    """
    cdef i64 count = words.shape[0] // (4 if width <= 4 else 8)
    result = bytearray(count * width)
    cdef u8[::1] out = result
    cdef Coding coding = Coding(width, lanes, filters)
    with nogil:
        if width <= 4:
            encode(<const u32*>&words[0], count // lanes, coding, &out[0])
        else:
            encode(<const u64*>&words[0], count // lanes, coding, &out[0])
    return result


cdef inline void encode(const Word* values, i64 rows, Coding coding, u8* out) noexcept nogil:
    cdef Word[TILE] first, codes
    cdef Word mask = low_bytes(coding.width)
    cdef i64 i, lane, size, done = 0
    while done < rows:
        size = min(rows - done, TILE)
        for lane in range(coding.lanes):
            read_lane(values + done * coding.lanes + lane, done, size, coding, &codes[0])
            if coding.filters & RELATIVE and not lane:
                memcpy(first, codes, size * sizeof(Word))
            elif coding.filters & RELATIVE:
                for i in range(size):
                    codes[i] = zigzag_word(<Word>(codes[i] - first[i]), mask)
            scatter_lane(&codes[0], rows, coding, lane, done, size, out)
        done += size


cdef inline void read_lane(
    const Word* values, i64 first_row, i64 size, Coding coding, Word* codes
) noexcept nogil:
    """Copy part of a lane to `codes`, as deltas if asked. `values` points into `first_row`."""
    cdef Word mask = low_bytes(coding.width), above = 0
    cdef i64 i, lanes = coding.lanes
    if not coding.filters & DELTA:
        for i in range(size):
            codes[i] = values[i * lanes]
        return
    if first_row:
        above = (values - lanes)[0]
    codes[0] = zigzag_word(<Word>(values[0] - above), mask)
    for i in range(1, size):
        codes[i] = zigzag_word(<Word>(values[i * lanes] - values[(i - 1) * lanes]), mask)


cdef inline void scatter_lane(
    const Word* codes, i64 rows, Coding coding, i64 lane, i64 first_row, i64 size, u8* coded
) noexcept nogil:
    cdef i64 i, row_bytes = coding.lanes * coding.width
    cdef int byte
    cdef u8* target
    for byte in range(coding.width):
        if coding.filters & PLANES:
            target = coded + (lane * coding.width + byte) * rows + first_row
            for i in range(size):
                target[i] = codes[i] >> 8 * byte
        else:
            target = coded + first_row * row_bytes + lane * coding.width + byte
            for i in range(size):
                target[i * row_bytes] = codes[i] >> 8 * byte


cdef void decode_block(const u8* coded, i64 count, Coding coding, u8* out) noexcept nogil:
    """Undo `encode_block`. The caller has checked the coding, and the sizes of both buffers."""
    if not coding.filters:
        memcpy(out, coded, count * coding.width)
    elif coding.width <= 4:
        decode(coded, count // coding.lanes, coding, out, <u32>low_bytes(coding.width))
    else:
        decode(coded, count // coding.lanes, coding, out, <u64>low_bytes(coding.width))


cdef inline void decode(
    const u8* coded, i64 rows, Coding coding, u8* out, Word mask
) noexcept nogil:
    cdef Word[MOST_LANES][TILE] tile
    cdef Word[MOST_LANES] above
    cdef i64 i, lane, size, done = 0, width = coding.width, lanes = coding.lanes
    for lane in range(lanes):
        above[lane] = 0
    while done < rows:
        size = min(rows - done, TILE)
        for lane in range(lanes):
            gather_lane(coded, rows, coding, lane, done, size, &tile[lane][0])
            if lane and coding.filters & RELATIVE:
                for i in range(size):
                    tile[lane][i] = (tile[0][i] + unzigzag_word(tile[lane][i])) & mask
        if coding.filters & DELTA:
            for lane in range(lanes):
                above[lane] = add_up(&tile[lane][0], size, above[lane])
        done += size
        # A whole word is one store, but the last must not spill into the next block.
        if rows - done < <i64>sizeof(Word):
            for i in range(size * lanes):
                memcpy(out + i * width, &tile[i % lanes][i // lanes], width)
        elif lanes == 1:
            for i in range(size):
                memcpy(out + i * width, &tile[0][i], sizeof(Word))
        else:
            for i in range(size):
                for lane in range(lanes):
                    memcpy(out + (i * lanes + lane) * width, &tile[lane][i], sizeof(Word))
        out += size * lanes * width


cdef inline void gather_lane(
    const u8* coded, i64 rows, Coding coding, i64 lane, i64 first_row, i64 size, Word* codes
) noexcept nogil:
    cdef i64 i, row_bytes = coding.lanes * coding.width
    cdef int byte
    cdef const u8* source
    for i in range(size):
        codes[i] = 0
    for byte in range(coding.width):
        if coding.filters & PLANES:
            source = coded + (lane * coding.width + byte) * rows + first_row
            for i in range(size):
                codes[i] |= <Word>source[i] << 8 * byte
        else:
            source = coded + first_row * row_bytes + lane * coding.width + byte
            for i in range(size):
                codes[i] |= <Word>source[i * row_bytes] << 8 * byte


cdef inline Word add_up(Word* codes, i64 size, Word total) noexcept nogil:
    cdef i64 i
    for i in range(size):
        codes[i] = unzigzag_word(codes[i])
    for i in range(size):
        total += codes[i]
        codes[i] = total
    return total
