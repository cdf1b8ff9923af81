"""The line that a route follows on the ground. Each `trace_` function adds to a `Polyline`."""


cdef int trace(StoredShapes shapes, const FullRoute* route, Polyline* line) except -1 nogil:
    """Replace the line by that of the whole route. A route of no length has its point twice."""
    cdef Step step = first_step(route.path)
    line.count = 0
    if not exists(route):
        return 0
    if route.path.count:
        trace_start(shapes, route, line)
        while take_step(route.path, &step):
            trace_dart(shapes, shapes.dart_between(step.tail, step.head), line)
        trace_end(shapes, route, line)
    else:
        trace_along_edge(shapes, route, line)
    return add_point(line, line.points[0]) if line.count == 1 else 0


cdef int trace_start(StoredShapes shapes, const FullRoute* route, Polyline* line) except -1 nogil:
    """Add the route's points from its source up to and including the first vertex of its path."""
    cdef const Spot* spot = route.source
    cdef Position vertex
    cdef Outline outline
    if route.first.dart != NO_DART:
        open_outline(shapes, spot.edge, &outline)
        add_point(line, spot.position)
        if route.first.direction == FORWARD:
            trace_bends(&outline, spot.segment, outline.segments - 1, route, line)
        else:
            trace_bends(&outline, spot.segment, 0, route, line)
    find_vertex(shapes, route.path.runs[0].first, &vertex)
    return add_point(line, vertex)


cdef int trace_dart(StoredShapes shapes, i64 dart, Polyline* line) except -1 nogil:
    """Add the dart's bends, and the vertex to which it leads."""
    cdef Outline outline
    cdef i64 k
    open_outline(shapes, dart >> 1, &outline)
    for k in range(1, outline.segments + 1):
        add_point(line, point_of(&outline, k if dart & 1 == FORWARD else outline.segments - k))
    return 0


cdef int trace_end(StoredShapes shapes, const FullRoute* route, Polyline* line) except -1 nogil:
    """Add the route's points that follow the last vertex of its path."""
    cdef const Spot* spot = route.target
    cdef Outline outline
    if route.last.dart == NO_DART:
        return 0
    open_outline(shapes, spot.edge, &outline)
    if route.last.direction == FORWARD:
        trace_bends(&outline, 0, spot.segment, route, line)
    else:
        trace_bends(&outline, outline.segments - 1, spot.segment, route, line)
    return add_point(line, spot.position)


cdef int trace_along_edge(
    StoredShapes shapes, const FullRoute* route, Polyline* line
) except -1 nogil:
    cdef Outline outline
    open_outline(shapes, route.source.edge, &outline)
    add_point(line, route.source.position)
    trace_bends(&outline, route.source.segment, route.target.segment, route, line)
    return add_point(line, route.target.position)


cdef int trace_bends(
    const Outline* outline, i64 first, i64 last, const FullRoute* route, Polyline* line
) except -1 nogil:
    """Add the bends between two segments, except any at which the route starts or ends."""
    cdef Position bend
    cdef i64 i
    for i in range(max(first, last) - min(first, last)):
        bend = point_of(outline, first + 1 + i if first < last else first - i)
        if not (is_at(route.source, bend) or is_at(route.target, bend)):
            add_point(line, bend)
    return 0


cdef inline bint is_at(const Spot* spot, Position position) noexcept nogil:
    return spot != NULL and is_same(spot.position, position)


cdef inline bint steps_over_date_line(Position start, Position end) noexcept nogil:
    return llabs(end.x - start.x) > HALF_CIRCLE


cdef bint crosses_date_line(const Polyline* line) noexcept nogil:
    cdef i64 i
    for i in range(1, line.count):
        if steps_over_date_line(line.points[i - 1], line.points[i]):
            return True
    return False


cdef dict geometry_of(const Polyline* line):
    """Return the line as GeoJSON, cut where it crosses the date line (RFC 7946, §3.1.9)."""
    cdef Position start, end
    cdef double across, share
    cdef i64 i, x, y
    parts = [[in_degrees(line.points[0])] if line.count else []]
    for i in range(1, line.count):
        start, end = line.points[i - 1], line.points[i]
        if steps_over_date_line(start, end):
            x, across = FULL_CIRCLE if start.x > end.x else 0, the_short_way(end.x - start.x)
            share = (x - start.x) / across if across else 0
            y = start.y + <i64>rint(share * (end.y - start.y))
            parts[len(parts) - 1].append(in_degrees(Position(x, y)))
            parts.append([in_degrees(Position(FULL_CIRCLE - x, y))])
        parts[len(parts) - 1].append(in_degrees(end))
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


cdef tuple in_degrees(Position point):
    """Return the point's longitude and latitude, in degrees."""
    return (
        <double>(point.x - HALF_CIRCLE) / UNITS_PER_DEGREE,
        <double>(point.y - QUARTER_CIRCLE) / UNITS_PER_DEGREE,
    )
