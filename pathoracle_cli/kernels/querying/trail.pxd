cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64, u64, unlikely
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.querying.graph cimport StoredGraph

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
