"""Scratch memory without NumPy, which a query does not import."""

cdef extern from *:
    """
    #ifdef __SANITIZE_ADDRESS__
    #define PATHORACLE_SANITIZED 1
    #else
    #define PATHORACLE_SANITIZED 0
    #endif
    """
    bint PATHORACLE_SANITIZED

cdef extern from * nogil:
    """
    #ifdef __GLIBC__
    #include <malloc.h>
    #else
    #define malloc_trim(spare)
    #endif
    """
    void malloc_trim(size_t)

SANITIZED = PATHORACLE_SANITIZED

# Below this size, a mapping's system calls cost more than clearing the memory. AddressSanitizer
# guards no mapping, so under it only sizes that a damaged index could claim are mapped.
cdef i64 SMALLEST_MAPPING = 1 << 26 if PATHORACLE_SANITIZED else 1 << 16
cdef dict ITEM_BYTES = {"B": 1, "i": 4, "I": 4, "q": 8, "Q": 8, "d": 8}


cdef object zeroed(i64 count, str code):
    """Return an array of zeros. A large one costs only the pages that get touched."""
    cdef i64 size = max(count, 1) * ITEM_BYTES[code]
    if size < SMALLEST_MAPPING:
        return memoryview(bytearray(size)).cast(code)[:count]
    try:
        return memoryview(mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)).cast(code)
    except (OSError, OverflowError):
        raise MemoryError from None


cdef object prefer_large_pages(object memory):
    """Ask for large pages for an array from `zeroed`. They spare random reads most TLB misses."""
    if isinstance(memory.obj, mmap.mmap):
        with suppress(AttributeError, OSError):
            memory.obj.madvise(mmap.MADV_HUGEPAGE)
    return memory


cdef void* resize(void* block, i64 size) except NULL nogil:
    block = realloc(block, size)
    if block == NULL:
        with gil:
            raise MemoryError
    return block


def return_freed_memory():
    """Give the system what the C library keeps of freed arrays, as later ones may not fit there."""
    malloc_trim(0)
