# An edge's points are numbered from 0, which is its first end, to `segments`, which is its second.
cdef struct Outline:
    Position start
    Position end
    const ColumnView* bends
    i64 first_bend
    i64 segments


@cython.final
cdef class StoredShapes:
    cdef StoredGraph graph
    cdef ColumnView* end
    cdef ColumnView* dart
    cdef ColumnView* vertex
    cdef ColumnView* first_bend
    cdef ColumnView* bend
    cdef i64 edge_count
    cdef object columns

    cdef i64 dart_between(self, i64 u, i64 v) except -1 nogil


cdef inline int find_vertex(StoredShapes shapes, i64 v, Position* found) except -1 nogil:
    need(shapes.vertex, 2 * v, 2 * v + 2)
    found[0] = Position(raw(shapes.vertex, 2 * v), raw(shapes.vertex, 2 * v + 1))
    return 0


cdef inline int open_outline(StoredShapes shapes, i64 edge, Outline* outline) except -1 nogil:
    """Fill `outline` with the edge's shape, whose points are then safe to read."""
    cdef i64 first = at(shapes.first_bend, edge), stop = at(shapes.first_bend, edge + 1)
    need(shapes.bend, 2 * first, 2 * stop)
    outline.bends, outline.first_bend, outline.segments = shapes.bend, first, stop - first + 1
    find_vertex(shapes, at(shapes.end, 2 * edge), &outline.start)
    return find_vertex(shapes, at(shapes.end, 2 * edge + 1), &outline.end)


cdef inline Position point_of(const Outline* outline, i64 k) noexcept nogil:
    cdef i64 i = 2 * (outline.first_bend + k - 1)
    if k == 0:
        return outline.start
    if k == outline.segments:
        return outline.end
    return Position(raw(outline.bends, i), raw(outline.bends, i + 1))


cdef inline bint is_same(Position a, Position b) noexcept nogil:
    return a.x == b.x and a.y == b.y


cdef inline double length_between(Position a, Position b) noexcept nogil:
    """Return the length of the segment from a to b, in units of latitude."""
    cdef double across = the_short_way(b.x - a.x) * aspect_at((a.y + b.y) / 2.0), up = b.y - a.y
    return sqrt(across * across + up * up)


cdef inline double nearest_share(double x, double y, double across, double up) noexcept nogil:
    """Return the share of the segment from (0, 0) to (across, up) where it is nearest to (x, y)."""
    # The tiny term gives a segment of no length the share 0.
    cdef double share = (x * across + y * up) / (across * across + up * up + 1e-100)
    return min(max(share, 0.0), 1.0)
