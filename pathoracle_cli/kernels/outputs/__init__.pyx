"""Turns answers into text, arrays and Python objects."""

cimport cython
from cpython.buffer cimport PyBUF_READ
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.memoryview cimport PyMemoryView_FromMemory
from cpython.object cimport PyObject_GenericSetAttr
from cpython.ref cimport Py_INCREF, PyObject
from libc.math cimport INFINITY, NAN, ceil, isfinite, isnan, ldexp, rint
from libc.stdio cimport snprintf
from libc.stdlib cimport free, qsort
from libc.string cimport memchr, memcmp, memcpy, memmove, memset, strlen

from pathoracle_cli.kernels.base cimport (
    IN, OUT, PADDING, ColumnView, List, add, adds_exactly, at, bind_whole, fail, i32, i64,
    lowest_bit, make_room, need, prefer_large_pages, prefetch, prefetch_at, raw, resize, u8, u64,
    unlikely, write_decimal, zeroed
)
from pathoracle_cli.kernels.maps cimport (
    HALF_CIRCLE, QUARTER_CIRCLE, UNITS_PER_DEGREE, Polyline, StoredShapes, add_point,
    crosses_date_line, find_vertex, geometry_of, trace, trace_dart, trace_end, trace_of, trace_start
)
from pathoracle_cli.kernels.search cimport (
    NO_DART, NO_GROUP, Answer, Arcs, Entrances, FullRoute, KeptColumn, PlaceTable, Position, Room,
    Run, Runs, Sink, StoredGraph, append, direction, entrances_of, exists, group_of, original_of,
    size_of, snap_of, spot_of, weight_of
)
from pathoracle_cli.kernels.text cimport LabelObjects, Texts, has_no_escape, json_room, stored_size

include "amounts.pxd"
include "buffer.pxd"
include "text_sink.pyx"
include "arrow.pyx"
include "csv_fields.pxd"
include "csv.pyx"
include "edges.pyx"
include "flow_table.pyx"
include "line_texts.pyx"
include "flow_texts.pyx"
include "flows.pyx"
include "jsonl.pyx"
include "geojson.pyx"
include "matrix.pyx"
include "numbers.pyx"
include "paths.pyx"
include "records.pyx"
include "routes.pyx"
include "plots.pyx"
include "tsv.pyx"
