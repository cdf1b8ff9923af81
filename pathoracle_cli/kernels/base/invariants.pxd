cdef int stop_build(const char* fault) except -1 nogil
