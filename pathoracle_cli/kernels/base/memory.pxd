cdef object zeroed(i64 count, str code)
cdef object prefer_large_pages(object memory)
cdef void* resize(void* block, i64 size) except NULL nogil
