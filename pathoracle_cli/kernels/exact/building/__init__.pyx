"""Contraction, the top metrics, and the steps of the shortcuts."""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from pathoracle_cli.kernels.base cimport (
    IN, OUT, Queue, clear, close_queue, i32, i64, open_queue, open_wide_queue, pop, prefetch, push,
    resize, scramble, smallest, stop_build, u8, u16, u32, u64, unlikely
)
from pathoracle_cli.kernels.exact cimport REGION_WORDS
from pathoracle_cli.kernels.graphs import reverse_arcs

include "remaining_graph.pyx"
include "candidates.pyx"
include "lengths.pxd"
include "gateways.pyx"
include "hub_labels.pyx"
include "label_sizes.pyx"
include "link_lists.pyx"
include "region_sets.pyx"
include "steps.pyx"
include "table_rows.pyx"
include "witnesses.pyx"
