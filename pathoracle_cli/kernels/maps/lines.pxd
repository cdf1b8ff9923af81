# A growing list of positions. It starts zeroed, and its owner frees `points`.
cdef struct Polyline:
    Position* points
    i64 count
    i64 capacity


cdef inline int add_point(Polyline* line, Position point) except -1 nogil:
    if unlikely(line.count == line.capacity):
        line.points = <Position*>resize(line.points, (2 * line.count + 64) * sizeof(Position))
        line.capacity = 2 * line.count + 64
    line.points[line.count] = point
    line.count += 1
    return 0


cdef int trace(StoredShapes shapes, const FullRoute* route, Polyline* line) except -1 nogil
cdef int trace_start(StoredShapes shapes, const FullRoute* route, Polyline* line) except -1 nogil
cdef int trace_dart(StoredShapes shapes, i64 dart, Polyline* line) except -1 nogil
cdef int trace_end(StoredShapes shapes, const FullRoute* route, Polyline* line) except -1 nogil
cdef bint crosses_date_line(const Polyline* line) noexcept nogil
cdef dict geometry_of(const Polyline* line)
cdef tuple in_degrees(Position point)
