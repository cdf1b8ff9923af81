cdef struct Answer:
    i64 row
    i64 source          # the ids of the two places
    i64 target
    double distance     # NaN for a pair without an answer
    double lower_bound
    double amount       # the number of trips
    FullRoute route       # only if the request was for a path, and only until the next answer


cdef class Sink:
    cdef PlaceTable source_table, target_table
    cdef readonly i64 size
    cdef public bint stops_at_errors

    cdef use_tables(self, PlaceTable source_table, PlaceTable target_table)
    cdef int take(self, Answer* answer) except -1 nogil
    cdef void look_ahead(self, const i32* sources, const i32* targets, i64 count) noexcept nogil
