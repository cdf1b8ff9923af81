# Types and machine operations that all kernels share. The machine is little-endian.


ctypedef uint8_t u8
ctypedef uint16_t u16
ctypedef int32_t i32
ctypedef uint32_t u32
ctypedef int64_t i64
ctypedef uint64_t u64

cdef extern from * nogil:
    """
    /* The empty statement keeps GCC from dropping a function that does nothing but prefetch. */
    #define prefetch(byte) do { __builtin_prefetch(byte); __asm__ volatile(""); } while (0)
    """
    int lowest_bit "__builtin_ctzll"(u64)
    int leading_zeros "__builtin_clzll"(u64)
    void prefetch(const void*)
    bint unlikely(bint)

cdef enum:
    # Buffers end in this many spare bytes, so that loads and copies may go by whole words.
    PADDING = 32
    # The two sides of a search: along the arcs out of a source, and against those into a target.
    OUT = 0
    IN = 1


cdef inline bint adds_exactly(double whole_number) noexcept nogil:
    """Return whether the number is below 2^53, up to which doubles add whole numbers exactly."""
    return whole_number < 9007199254740992.0


cdef inline u64 load_word(const u8* source) noexcept nogil:
    cdef u64 word = 0
    memcpy(&word, source, 8)
    return word


cdef inline u64 low_bytes(i64 count) noexcept nogil:
    """Return a mask of the lowest `count` bytes, for a count from 1 to 8."""
    return ~(<u64>0) >> (64 - 8 * count)


cdef inline i64 unzigzag(u64 code) noexcept nogil:
    """Map 0, 1, 2, 3... back to 0, -1, 1, -2..."""
    return code >> 1 ^ (0 - (code & 1))


cdef inline u64 scramble(u64 x) noexcept nogil:
    """Hash x to 32 bits that look random."""
    x = (x ^ x >> 32) * 0x9E3779B97F4A7C15ULL
    x = (x ^ x >> 32) * 0x9E3779B97F4A7C15ULL
    return x >> 32


cdef inline u64 hash_text(const u8* text, i64 length) noexcept nogil:
    """Return the label hash of formats/index.md, reading up to 7 bytes past the text."""
    cdef u64 state = length
    cdef i64 done = 0
    while done < length:
        state ^= load_word(text + done) & low_bytes(min(length - done, 8))
        state *= 0x9E3779B97F4A7C15ULL
        state ^= state >> 32
        done += 8
    return (state * 0x9E3779B97F4A7C15ULL) >> 32


cdef inline int write_decimal(u8* out, u64 value) noexcept nogil:
    """Write the digits of `value`, and return how many there are."""
    cdef int count = 1, digit
    cdef u64 power = 10
    while value >= power and count < 20:
        power *= 10
        count += 1
    for digit in range(count - 1, -1, -1):
        out[digit] = 48 + value % 10
        value //= 10
    return count


cdef inline i64 plain_number(const u8* label, i64 length) noexcept nogil:
    """Return the value of a label of up to 18 digits without a leading zero, or else -1."""
    cdef i64 i, value = 0
    if not 0 < length <= 18 or (label[0] == c"0" and length > 1):
        return -1
    for i in range(length):
        if <u8>(label[i] - 48) > 9:
            return -1
        value = 10 * value + label[i] - 48
    return value
