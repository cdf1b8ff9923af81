cdef int stop_build(const char* fault) except -1 nogil


cdef inline i64 arc_between(const i32* first_out, const i32* head, i64 u, i32 v) except -1 nogil:
    """Return the arc from u to v, a step of a path that the build found. Raise if there is none."""
    cdef i64 arc
    for arc in range(first_out[u], first_out[u + 1]):
        if head[arc] == v:
            return arc
    return stop_build(b"a step of a path is no edge")
