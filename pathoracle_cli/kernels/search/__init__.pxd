cimport cython
from libc.math cimport INFINITY, NAN, rint

from pathoracle_cli.kernels.base cimport (
    ColumnView, List, Queue, RankedHeap, Sum, adds_exactly, at, i32, i64, number_at, resize, u8,
    u64, unlikely
)
from pathoracle_cli.kernels.text cimport Texts

# What other kernels may cimport.
include "entrances.pxd"
include "copies.pxd"
include "graph.pxd"
include "rule.pxd"
include "trail.pxd"
include "audit.pxd"
include "pair_search.pxd"
include "router.pxd"
include "spots.pxd"
include "places.pxd"
include "spots_by_edge.pxd"
include "destinations.pxd"
include "one_to_all.pxd"
include "full_route.pxd"
include "batch.pxd"
include "kept.pxd"
