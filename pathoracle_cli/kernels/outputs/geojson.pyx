"""Prints answers as the features of GeoJSON."""


@cython.final
cdef class FeatureSink(JsonlSink):
    """Prints features, each after a comma and a line end, since no sink knows which is the last.

    With `line_texts`, which must not cross the date line, it prints the same text faster.
    """

    cdef StoredShapes shapes
    cdef public LineTexts line_texts
    cdef Polyline line
    cdef List spans

    def __init__(self, fields, list keys):
        super().__init__(fields, keys)
        self.shapes = fields.shapes

    def __dealloc__(self):
        free(self.line.points)
        free(self.spans.items)

    cdef int take(self, Answer* answer) except -1 nogil:
        put(&self.out, b',\n{"type": "Feature", "properties": ')
        self.put_object(answer)
        put(&self.out, b', "geometry": ')
        if self.line_texts is not None and has_an_edge(&answer.route):
            self.copy_line(&answer.route)
        else:
            self.put_line(&answer.route)
        put(&self.out, b"}")
        self.size = self.out.size
        return 0

    cdef int put_line(self, const FullRoute* route) except -1 nogil:
        trace(self.shapes, route, &self.line)
        return put_geometry(&self.out, &self.line)

    cdef int copy_line(self, const FullRoute* route) except -1 nogil:
        make_room(&self.spans, 4 * route.path.count)
        self.line.count = 0
        trace_start(self.shapes, route, &self.line)
        open_line(&self.out, &self.line)
        self.line_texts.put_path(&self.out, route.path, <TextSpan*>self.spans.items)
        self.line.count = 0
        trace_end(self.shapes, route, &self.line)
        put_points(&self.out, &self.line)
        return close_line(&self.out)


cdef inline bint has_an_edge(const FullRoute* route) noexcept nogil:
    """Return whether the route has at least one whole edge."""
    if route.path.count == 1:
        return route.path.runs[0].first != route.path.runs[0].last
    return route.path.count > 1
