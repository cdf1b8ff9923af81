"""Where a route lies. Most are never drawn, so the line is made only when it is asked for."""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy

from pathoracle_cli.kernels.base cimport resize
from pathoracle_cli.kernels.search cimport Course, Run, Runs

from types import SimpleNamespace


@cython.final
cdef class Trace:
    """A copy of a course. Pickled or copied, it becomes a plain object with the same members."""

    def __dealloc__(self):
        free(self.path.runs)

    @property
    def geometry(self):
        cdef Polyline line = Polyline(NULL, 0, 0)
        try:
            trace(self.shapes, &self.course, &line)
            return geometry_of(&line)
        finally:
            free(line.points)

    @property
    def source_snap(self):
        return None if self.course.source == NULL else self.source.metres

    @property
    def target_snap(self):
        return None if self.course.target == NULL else self.target.metres

    def __reduce__(self):
        names = "geometry", "source_snap", "target_snap"
        return SimpleNamespace, (), {name: getattr(self, name) for name in names}


cdef Trace trace_of(StoredShapes shapes, const Course* course):
    cdef Trace kept = Trace.__new__(Trace)
    cdef size_t size = course.path.count * sizeof(Run)
    kept.shapes, kept.course = shapes, course[0]
    kept.path = Runs(<Run*>resize(NULL, size + 1), course.path.count, course.path.count)
    if size:
        memcpy(kept.path.runs, course.path.runs, size)
    kept.course.path = &kept.path
    if course.source != NULL:
        kept.source, kept.course.source = course.source[0], &kept.source
    if course.target != NULL:
        kept.target, kept.course.target = course.target[0], &kept.target
    return kept
