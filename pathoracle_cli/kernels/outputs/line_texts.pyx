"""Prints coordinates as GeoJSON has them, each with a comma: `[-8.6110000,41.1496000],`."""

# Where an arc's text lies.
cdef struct TextSpan:
    i64 start
    i64 stop

# Where the text starts for a vertex's arc to the next vertex, and for its arc to the one before.
cdef struct Starts:
    i64 up
    i64 down

cdef enum:
    LONGEST_POINT = 32
    DECIMALS = 7


cdef int put_points(TextBuffer* out, const Polyline* line) except -1 nogil:
    cdef u8* start = reserve(out, LONGEST_POINT * line.count)
    cdef u8* cursor = start
    cdef i64 i
    for i in range(line.count):
        cursor[0] = c"["
        cursor = write_degrees(cursor + 1, line.points[i].x - HALF_CIRCLE)
        cursor[0] = c","
        cursor = write_degrees(cursor + 1, line.points[i].y - QUARTER_CIRCLE)
        cursor[0], cursor[1] = c"]", c","
        cursor += 2
    out.size += cursor - start
    return 0


cdef inline u8* write_degrees(u8* cursor, i64 units) noexcept nogil:
    """Write a coordinate in degrees with seven decimals, and return where it ends."""
    cdef unsigned int decimals
    cdef int i
    cursor[0] = c"-"
    cursor += units < 0
    units = -units if units < 0 else units
    cursor += write_decimal(cursor, units // UNITS_PER_DEGREE)
    cursor[0], decimals = c".", units % UNITS_PER_DEGREE
    for i in range(DECIMALS, 0, -1):
        cursor[i] = 48 + decimals % 10
        decimals //= 10
    return cursor + 1 + DECIMALS


@cython.final
cdef class LineTexts:
    """The text of each arc's bends and head, in such an order that a run of vertices is one copy.

    It takes a pass over all shapes, and is then shared by all threads.
    """

    cdef StoredShapes shapes
    cdef TextBuffer text
    cdef Polyline line
    cdef object memory
    cdef TextSpan* spans
    cdef Starts* starts
    cdef readonly bint crosses_date_line

    def __init__(self, StoredShapes shapes):
        cdef i64 u, arc, head, n = shapes.graph.n, arcs = shapes.graph.out.head.length
        cdef i64 size = arcs * sizeof(TextSpan) + n * sizeof(Starts)
        cdef u8[::1] memory = prefer_large_pages(zeroed(size, "B"))
        self.shapes, self.memory, self.spans = shapes, memory, <TextSpan*>&memory[0]
        self.starts = <Starts*>(self.spans + arcs)
        with nogil:
            reserve(&self.text, 1)
            for u in range(n):
                self.starts[u].up = self.text.size
                self.add_arcs_to(u, u + 1)
            for u in range(n - 1, -1, -1):
                self.starts[u].down = self.text.size
                self.add_arcs_to(u, u - 1)
            for u in range(n):
                for arc in range(at(shapes.graph.out.first, u), at(shapes.graph.out.first, u + 1)):
                    head = at(shapes.graph.out.head, arc)
                    if head != u + 1 and head != u - 1:
                        self.add_arc(u, arc)

    def __dealloc__(self):
        free(self.text.data)
        free(self.line.points)

    cdef int add_arcs_to(self, i64 u, i64 v) except -1 nogil:
        """Add the text of the arc from u to v, if there is one. There is one at most."""
        cdef Arcs arcs = self.shapes.graph.out
        cdef i64 arc
        for arc in range(at(arcs.first, u), at(arcs.first, u + 1)):
            if at(arcs.head, arc) == v:
                self.add_arc(u, arc)
        return 0

    cdef int add_arc(self, i64 u, i64 arc) except -1 nogil:
        cdef Position tail
        cdef Polyline after_tail
        find_vertex(self.shapes, u, &tail)
        self.line.count = 0
        add_point(&self.line, tail)
        trace_dart(self.shapes, at(self.shapes.dart, arc), &self.line)
        self.crosses_date_line |= crosses_date_line(&self.line)
        after_tail = Polyline(self.line.points + 1, self.line.count - 1, 0)
        self.spans[arc].start = self.text.size
        put_points(&self.text, &after_tail)
        self.spans[arc].stop = self.text.size
        return 0

    cdef int put_path(self, TextBuffer* out, Runs* path, TextSpan* pieces) except -1 nogil:
        """Write the path's points after its first vertex. `pieces` is room for two spans a run.

        It goes stage by stage, so that the waits for memory overlap.
        """
        cdef i64 i, arc, count = 2 * path.count - 1
        cdef Run run
        for i in range(path.count):
            prefetch_at(self.shapes.graph.out.first, path.runs[i].last)
            prefetch(self.starts + path.runs[i].first)
            prefetch(self.starts + path.runs[i].last)
        for i in range(path.count):
            run = path.runs[i]
            prefetch_at(self.shapes.graph.out.head, at(self.shapes.graph.out.first, run.last))
            prefetch(self.spans + at(self.shapes.graph.out.first, run.last))
            if run.first <= run.last:
                pieces[2 * i] = TextSpan(self.starts[run.first].up, self.starts[run.last].up)
            else:
                pieces[2 * i] = TextSpan(self.starts[run.first].down, self.starts[run.last].down)
            prefetch_span(self.text.data, pieces[2 * i])
        for i in range(1, path.count):
            arc = arc_from(self.shapes, path.runs[i - 1].last, path.runs[i].first)
            pieces[2 * i - 1] = self.spans[arc]
            prefetch_span(self.text.data, pieces[2 * i - 1])
        for i in range(count):
            put_bytes(out, self.text.data + pieces[i].start, pieces[i].stop - pieces[i].start)
        return 0


cdef inline i64 arc_from(StoredShapes shapes, i64 u, i64 v) except -1 nogil:
    """Return the arc from u to v. Unlike `find_arc`, this never returns the reverse arc."""
    cdef i64 arc
    for arc in range(at(shapes.graph.out.first, u), at(shapes.graph.out.first, u + 1)):
        if at(shapes.graph.out.head, arc) == v:
            return arc
    return fail(shapes.graph.out.head, b"lacks an edge of a stored path")


cdef inline void prefetch_span(const u8* text, TextSpan span) noexcept nogil:
    cdef i64 offset
    for offset in range(span.start, min(span.stop, span.start + 256), 64):
        prefetch(text + offset)


cdef int open_line(TextBuffer* out, const Polyline* line) except -1 nogil:
    """Write the start of a LineString, with its first points."""
    put(out, b'{"type": "LineString", "coordinates": [')
    return put_points(out, line)


cdef int close_line(TextBuffer* out) except -1 nogil:
    out.size -= 1   # the comma after the last point
    return put(out, b"]}")


cdef int put_geometry(TextBuffer* out, const Polyline* line) except -1 nogil:
    if not line.count:
        return put(out, b"null")
    if crosses_date_line(line):
        return put_cut_line(out, line)
    open_line(out, line)
    return close_line(out)


cdef int put_cut_line(TextBuffer* out, const Polyline* line) except -1 with gil:
    import json     # only here, since one query from the shell would wait a millisecond for it
    cdef bytes text = json.dumps(geometry_of(line)).encode()
    return put_bytes(out, <char*>text, len(text))
