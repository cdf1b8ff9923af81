"""The searches that make the levels, and the spanners."""

import numpy as np
from collections import namedtuple

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport INT32_MAX
from libc.stdlib cimport free

from pathoracle_cli.kernels.base cimport (
    Queue, Ranked, RankedHeap, Sum, arc_between, clear, close_queue, i32, i64, open_queue,
    open_wide_queue, peek, pop, pop_ranked, prefetch, push, push_ranked, resize, scramble, smallest,
    stop_build, u8, u32, u64, unlikely, upcoming
)
from pathoracle_cli.kernels.graphs import reverse_arcs
from pathoracle_cli.kernels.paper cimport NONE, rank_bits_for
from pathoracle_cli.model.arrays import is_whole

include "core.pyx"
include "core_forests.pyx"
include "trees.pyx"
include "core_paths.pyx"
include "events.pyx"
include "forest_columns.pyx"
include "forests.pyx"
include "spanners.pyx"
