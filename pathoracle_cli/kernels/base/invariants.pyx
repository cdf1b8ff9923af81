"""Stops a build when a kernel finds that an earlier step has broken an invariant."""


cdef int stop_build(const char* fault) except -1 nogil:
    with gil:
        raise broken_invariant(fault.decode())
