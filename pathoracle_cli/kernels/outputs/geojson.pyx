"""Prints answers as the features of GeoJSON."""

cimport cython
from libc.stdlib cimport free

from pathoracle_cli.kernels.base cimport List, make_room
from pathoracle_cli.kernels.maps cimport Polyline, StoredShapes, trace, trace_end, trace_start
from pathoracle_cli.kernels.search cimport Answer, Course


@cython.final
cdef class FeatureSink(JsonlSink):
    """Each feature has a comma and a line end before it, since no sink knows which is the last.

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
        if self.line_texts is not None and has_an_edge(&answer.course):
            self.copy_line(&answer.course)
        else:
            self.put_line(&answer.course)
        put(&self.out, b"}")
        self.size = self.out.size
        return 0

    cdef int put_line(self, const Course* course) except -1 nogil:
        trace(self.shapes, course, &self.line)
        return put_geometry(&self.out, &self.line)

    cdef int copy_line(self, const Course* course) except -1 nogil:
        make_room(&self.spans, 4 * course.path.count)
        self.line.count = 0
        trace_start(self.shapes, course, &self.line)
        open_line(&self.out, &self.line)
        self.line_texts.put_path(&self.out, course.path, <TextSpan*>self.spans.items)
        self.line.count = 0
        trace_end(self.shapes, course, &self.line)
        put_points(&self.out, &self.line)
        return close_line(&self.out)


cdef inline bint has_an_edge(const Course* course) noexcept nogil:
    """A whole one."""
    if course.path.count == 1:
        return course.path.runs[0].first != course.path.runs[0].last
    return course.path.count > 1
