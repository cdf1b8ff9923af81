"""What both families of oracles use: the stored graph, searches, paths and the router."""

cimport cython
from libc.math cimport INFINITY, NAN, fabs, isnan
from libc.stdlib cimport free, qsort
from libc.string cimport memcmp, memcpy, memset

from pathoracle_cli.kernels.base cimport (
    IN, OUT, PADDING, Column, ColumnView, List, Queue, Ranked, RankedHeap, Sum, add, at,
    bind_numbers, bind_whole, clear, close_queue, fail, i32, i64, in_memory, is_less, leading_zeros,
    lowest_bit, need, number_at, open_queue, peek, plus, pop, pop_ranked, prefer_large_pages,
    prefetch, prefetch_at, push, push_ranked, raw, raw_number, resize, scramble, smallest, u8, u32,
    u64, unlikely, zeroed
)
from pathoracle_cli.kernels.text cimport UNKNOWN, Labels, Texts, texts_like

include "copies.pyx"
include "graph.pyx"
include "rule.pyx"
include "trail.pyx"
include "audit.pyx"
include "pair_search.pyx"
include "router.pyx"
include "places.pyx"
include "spots_by_edge.pyx"
include "destinations.pyx"
include "one_to_all.pyx"
include "batch.pyx"
include "kept.pyx"
include "nearest.pyx"
include "caching_router.pyx"
include "tree_router.pyx"
