"""The exact oracle: its stored hierarchy, and in `rules/` the ways to answer from it."""

from functools import partial

cimport cython
from cpython.ref cimport PyObject
from libc.math cimport INFINITY, fabs
from libc.stdint cimport UINT32_MAX
from libc.stdlib cimport free

from pathoracle_cli.kernels.base cimport (
    IN, OUT, ColumnView, List, Queue, add, at, bind_numbers, bind_whole, close_queue, fail, i32,
    i64, largest_whole, load_word, need, number_at, open_queue, pop, prefetch, prefetch_at, push,
    raw, raw_number, resize, smallest, u8, u16, u32, u64, unlikely, zeroed
)
from pathoracle_cli.kernels.search cimport (
    DISTANCE, NO_GROUP, PATH, Arcs, Entrance, Entrances, Goal, Guide, PlaceTable, Request, Room,
    Router, Rule, Search, StoredGraph, Trail, append, audit_length, entrances_of, group_of,
    highest_cost_of, just, search_of, share_component, weight_of
)

include "hierarchy.pyx"
include "descents.pyx"
include "unpacker.pyx"
include "audit.pyx"
include "upward.pyx"
include "router.pyx"
include "buckets.pyx"
include "completeness.pyx"
include "gateway_merger.pyx"
include "near.pyx"
include "row_vectors.pxd"
include "table_matrix.pyx"
include "table_routes.pyx"
include "rules/core_search.pyx"
include "rules/hub_labels.pyx"
include "rules/plain_search.pyx"
include "rules/table.pyx"
