cpdef enum Filter:
    PLANES = 1      # bytes of the same lane and significance stand together
    DELTA = 2       # each value less the one a row above
    RELATIVE = 4    # then each lane less the first

cdef struct Coding:
    int width
    int lanes
    int filters

cdef void decode_block(const u8* coded, i64 count, Coding coding, u8* out) noexcept nogil
