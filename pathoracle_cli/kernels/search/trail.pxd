# The consecutive vertices from `first` to `last`, upwards or downwards.
cdef struct Run:
    i32 first
    i32 last

cdef struct Runs:
    Run* runs
    i64 count
    i64 capacity


cdef inline int append(Runs* runs, i64 first, i64 last) except -1 nogil:
    if unlikely(runs.count == runs.capacity):
        runs.runs = <Run*>resize(runs.runs, (2 * runs.count + 64) * sizeof(Run))
        runs.capacity = 2 * runs.count + 64
    runs.runs[runs.count] = Run(first, last)
    runs.count += 1
    return 0


cdef inline i64 direction(Run run) noexcept nogil:
    return 1 if run.last >= run.first else -1


cdef inline i64 size_of(Run run) noexcept nogil:
    return (run.last - run.first) * direction(run) + 1


# A position on a path, for going through it edge by edge. It starts at `first_step`.
cdef struct Step:
    i64 run
    i64 tail
    i64 head


cdef inline Step first_step(Runs* path) noexcept nogil:
    return Step(0, -1, path.runs[0].first if path.count else -1)


cdef inline bint take_step(Runs* path, Step* step) noexcept nogil:
    """Move on to the next edge, and return whether there is one."""
    step.tail = step.head
    if path.count and step.head != path.runs[step.run].last:
        step.head += direction(path.runs[step.run])
    elif step.run + 1 < path.count:
        step.run, step.head = step.run + 1, path.runs[step.run + 1].first
    else:
        return False
    return True


@cython.final
cdef class Trail:
    cdef StoredGraph graph
    cdef Runs path, piece
    cdef u64[::1] on_path
    cdef bint marked
    cdef i64 junction, junction_run

    cdef int begin(self) except -1 nogil
    cdef int add_vertex(self, i64 v) except -1 nogil
    cdef int join(self, bint backwards) except -1 nogil
    cdef int join_without_loops(self, bint backwards) except -1 nogil
    cdef int erase_loops(self) except -1 nogil
    cdef inline int extend_from(self, i64 v, Run run) except -1 nogil
    cdef inline int cut_back_to(self, i64 v) except -1 nogil
    cdef inline int toggle(self, i64 a, i64 b) except -1 nogil
    cdef inline i64 last_on_path(self, Run run) except -2 nogil
    cdef void reverse(self) noexcept nogil
    cdef i64 hops(self) noexcept nogil
    cdef double measure(self) except -1 nogil
