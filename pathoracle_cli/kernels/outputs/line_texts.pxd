cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.maps.lines cimport Polyline
from pathoracle_cli.kernels.maps.shapes cimport StoredShapes
from pathoracle_cli.kernels.outputs.buffer cimport TextBuffer
from pathoracle_cli.kernels.search.trail cimport Runs

# Where an arc's text lies.
cdef struct TextSpan:
    i64 start
    i64 stop

# Where the texts start of the arcs from a vertex to the next, and to the one before.
cdef struct Starts:
    i64 up
    i64 down


@cython.final
cdef class LineTexts:
    cdef StoredShapes shapes
    cdef TextBuffer text
    cdef Polyline line
    cdef object memory
    cdef TextSpan* spans
    cdef Starts* starts
    cdef readonly bint crosses_date_line

    cdef int add_arcs_to(self, i64 u, i64 v) except -1 nogil
    cdef int add_arc(self, i64 u, i64 arc) except -1 nogil
    cdef int put_path(self, TextBuffer* out, Runs* path, TextSpan* pieces) except -1 nogil


cdef int put_points(TextBuffer* out, const Polyline* line) except -1 nogil
cdef int open_line(TextBuffer* out, const Polyline* line) except -1 nogil
cdef int close_line(TextBuffer* out) except -1 nogil
cdef int put_geometry(TextBuffer* out, const Polyline* line) except -1 nogil
