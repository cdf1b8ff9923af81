from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.paper.levels cimport StoredLevel
from pathoracle_cli.kernels.search.trail cimport Runs, Trail

# A vertex on the path to its gateway of that rank, and where the current run began.
cdef struct Leg:
    i64 vertex
    i64 rank
    i64 run_start

cdef int walk_legs(
    Trail trail, StoredLevel* level, Leg first, Leg last, Runs* aside
) except -1 nogil
cdef int walk_leg(Trail trail, StoredLevel* level, Leg leg) except -1 nogil
cdef int walk_pair(Trail trail, StoredLevel* level, i64 root, i64 end, i64 pair) except -1 nogil
cdef int walk_between(Trail trail, StoredLevel* level, i64 a, i64 b) except -1 nogil
