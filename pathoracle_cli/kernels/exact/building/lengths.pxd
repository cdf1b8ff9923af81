# Lengths of paths in a build, which are unsigned 32-bit numbers where they fit, and else doubles.


cdef struct LengthArray:
    u8* data
    bint real


cdef inline i64 bytes_of_length(bint real) noexcept nogil:
    return 8 if real else 4


cdef inline double length_at(LengthArray lengths, i64 i) noexcept nogil:
    cdef double length = 0
    if not lengths.real:
        return (<u32*>lengths.data)[i]
    memcpy(&length, lengths.data + 8 * i, 8)
    return length


cdef inline void set_length(LengthArray lengths, i64 i, double length) noexcept nogil:
    """Store a length. In an array of whole numbers, the largest stands for infinity."""
    if lengths.real:
        memcpy(lengths.data + 8 * i, &length, 8)
    else:
        (<u32*>lengths.data)[i] = 0xFFFFFFFFU if length == INFINITY else <u32><i64>length


cdef inline LengthArray lengths_in(object array) except *:
    """Return a view of an array, which must be contiguous and not empty, and outlive the view."""
    cdef u8[::1] memory = array.reshape(-1).view("u1")
    return LengthArray(&memory[0], array.dtype.kind == "f")
