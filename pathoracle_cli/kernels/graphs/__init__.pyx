"""Loops over a graph in NumPy's arrays, which a build and `verify` need."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, NAN
from libc.string cimport memcpy

from pathoracle_cli.kernels.base cimport (
    i32, i64, prefetch, scramble, stop_build, u32, u64, unlikely
)
from pathoracle_cli.model.arrays import are_all_one, ones

include "adjacency.pyx"
include "components.pyx"
include "home_paths.pyx"
include "lightest.pyx"
include "linking.pyx"
include "walks.pyx"
