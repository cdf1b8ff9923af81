"""The filters that make a block of a column compress well. formats/index.md specifies them."""

from libc.string cimport memcpy, memset

from pathoracle_cli.kernels.base.common cimport i64, low_bytes, u8, u64, unzigzag

cdef enum:
    MOST_LANES = 32
    TILE = 256      # rows, which stay in the fastest cache


cdef inline u64 zigzag(u64 difference, u64 mask) noexcept nogil:
    """Map 0, -1, 1, -2... to 0, 1, 2, 3..., within the bits of `mask`."""
    difference &= mask
    return (difference << 1 ^ (mask if difference > mask >> 1 else 0)) & mask


def encode_block(const u64[::1] values, int width, int lanes, int filters):
    """Each value in `width` bytes, filtered. The values are rows of `lanes` each."""
    result = bytearray(values.shape[0] * width)
    cdef u8[::1] out = result
    cdef u64[MOST_LANES][TILE] tile
    cdef Coding coding
    cdef i64 i, lane, size, done = 0, rows = values.shape[0] // lanes
    cdef u64 mask = low_bytes(width)
    coding.width, coding.lanes, coding.filters = width, lanes, filters
    with nogil:
        while done < rows:
            size = min(rows - done, TILE)
            for lane in range(lanes):
                read_lane(&values[done * lanes + lane], done, size, coding, tile[lane])
                if lane and filters & RELATIVE:
                    for i in range(size):
                        tile[lane][i] = zigzag(tile[lane][i] - tile[0][i], mask)
                scatter_lane(tile[lane], rows, coding, lane, done, size, &out[0])
            done += size
    return result


cdef inline void read_lane(
    const u64* values, i64 first_row, i64 size, Coding coding, u64* codes
) noexcept nogil:
    """`values` points at the lane's value in that row."""
    cdef u64 mask = low_bytes(coding.width)
    cdef i64 i, lanes = coding.lanes
    if not coding.filters & DELTA:
        for i in range(size):
            codes[i] = values[i * lanes]
        return
    codes[0] = zigzag(values[0] - ((values - lanes)[0] if first_row else 0), mask)
    for i in range(1, size):
        codes[i] = zigzag(values[i * lanes] - values[(i - 1) * lanes], mask)


cdef inline void scatter_lane(
    const u64* codes, i64 rows, Coding coding, i64 lane, i64 first_row, i64 size, u8* coded
) noexcept nogil:
    cdef i64 i, byte, row_bytes = coding.lanes * coding.width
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
    """Undo `encode_block`. The caller has checked the coding, and the sizes of both buffers.

    It goes tile by tile, one filter at a time, in loops that the compiler can vectorize.
    """
    cdef u64[MOST_LANES][TILE] tile
    cdef u64[MOST_LANES] above
    cdef i64 i, lane, size, done = 0, rows = count // coding.lanes
    cdef u64 mask = low_bytes(coding.width)
    cdef u8* end = out + count * coding.width
    if not coding.filters:
        memcpy(out, coded, count * coding.width)
        return
    memset(above, 0, sizeof(above))
    while done < rows:
        size = min(rows - done, TILE)
        for lane in range(coding.lanes):
            gather_lane(coded, rows, coding, lane, done, size, tile[lane])
            if lane and coding.filters & RELATIVE:
                for i in range(size):
                    tile[lane][i] = (tile[0][i] + unzigzag(tile[lane][i])) & mask
        if coding.filters & DELTA:
            for lane in range(coding.lanes):
                above[lane] = add_up(tile[lane], size, above[lane])
        for i in range(size):
            for lane in range(coding.lanes):
                # A whole word is one store, but must not spill into the next block.
                if out + 8 <= end:
                    memcpy(out, &tile[lane][i], 8)
                else:
                    memcpy(out, &tile[lane][i], coding.width)
                out += coding.width
        done += size


cdef inline void gather_lane(
    const u8* coded, i64 rows, Coding coding, i64 lane, i64 first_row, i64 size, u64* codes
) noexcept nogil:
    cdef i64 i, byte, row_bytes = coding.lanes * coding.width
    cdef const u8* source
    memset(codes, 0, 8 * size)
    for byte in range(coding.width):
        if coding.filters & PLANES:
            source = coded + (lane * coding.width + byte) * rows + first_row
            for i in range(size):
                codes[i] |= <u64>source[i] << 8 * byte
        else:
            source = coded + first_row * row_bytes + lane * coding.width + byte
            for i in range(size):
                codes[i] |= <u64>source[i * row_bytes] << 8 * byte


cdef inline u64 add_up(u64* codes, i64 size, u64 total) noexcept nogil:
    cdef i64 i
    for i in range(size):
        total += unzigzag(codes[i])
        codes[i] = total
    return total
