"""Where a route lies. Most are never drawn, so the line is made only when it is asked for."""


@cython.final
cdef class Trace:
    """A copy of a full route. Pickling or copying gives a plain object with the same members."""

    def __dealloc__(self):
        free(self.path.runs)

    @property
    def geometry(self):
        cdef Polyline line = Polyline(NULL, 0, 0)
        try:
            trace(self.shapes, &self.route, &line)
            return geometry_of(&line)
        finally:
            free(line.points)

    @property
    def source_snap(self):
        return None if self.route.source == NULL else self.source.metres

    @property
    def target_snap(self):
        return None if self.route.target == NULL else self.target.metres

    def __reduce__(self):
        names = "geometry", "source_snap", "target_snap"
        return SimpleNamespace, (), {name: getattr(self, name) for name in names}


cdef Trace trace_of(StoredShapes shapes, const FullRoute* route):
    cdef Trace kept = Trace.__new__(Trace)
    cdef size_t size = route.path.count * sizeof(Run)
    kept.shapes, kept.route = shapes, route[0]
    kept.path = Runs(<Run*>resize(NULL, size + 1), route.path.count, route.path.count)
    if size:
        memcpy(kept.path.runs, route.path.runs, size)
    kept.route.path = &kept.path
    if route.source != NULL:
        kept.source, kept.route.source = route.source[0], &kept.source
    if route.target != NULL:
        kept.target, kept.route.target = route.target[0], &kept.target
    return kept
