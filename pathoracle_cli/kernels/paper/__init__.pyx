"""Elkin and Pettie's oracles: their stored levels, and in `rules/` the ways to answer from them."""

from functools import partial

cimport cython
from libc.math cimport INFINITY, NAN
from libc.stdlib cimport free

from pathoracle_cli.kernels.base cimport (
    IN, OUT, ColumnView, adds_exactly, at, bind_numbers, bind_whole, fail, i32, i64, need,
    number_at, prefetch_at, raw, raw_number, resize, u64, unlikely, unzigzag, zeroed
)
from pathoracle_cli.kernels.search cimport (
    ESTIMATE, PATH, Bounds, Goal, Guide, Request, Router, Rule, Runs, Search, StoredGraph, Trail,
    append, at_least, audit_length, search_of, share_component
)

include "levels.pyx"
include "level_paths.pyx"
include "audit.pyx"
include "guide.pyx"
include "rules/best_route.pyx"
include "rules/climb.pyx"
include "rules/listed_pairs.pyx"
