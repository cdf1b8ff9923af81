"""Shapes and points: snapping, the lines of routes, and areas."""

from types import SimpleNamespace

cimport cython
from libc.math cimport INFINITY, NAN, ceil, fabs, floor, rint
from libc.stdlib cimport free, llabs
from libc.string cimport memcpy, memset

from pathoracle_cli.kernels.base cimport (
    ColumnView, List, add, at, bind_numbers, bind_whole, fail, i32, i64, need, number_at, prefetch,
    prefetch_at, raw, resize, u8, unzigzag, zeroed
)
from pathoracle_cli.kernels.search cimport (
    BACK, DONE, FORWARD, NO_DART, NO_EDGE, NO_GROUP, Copies, Entrances, FullRoute, OneToAll,
    PlaceTable, Position, Room, Rounding, Run, Runs, Spot, Step, StoredGraph, entrances_of, exists,
    first_step, group_of, original_of, part_after, part_before, rounding_of, share_of, spot_of,
    take_step
)

include "shapes.pyx"
include "box_tree.pyx"
include "darts.pyx"
include "reach.pyx"
include "canvas.pyx"
include "lines.pyx"
include "contours.pyx"
include "areas.pyx"
include "snapping.pyx"
include "traces.pyx"
