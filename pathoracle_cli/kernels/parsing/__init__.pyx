"""Reads labels, numbers and the objects of a map from text into NumPy's arrays."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, NAN
from libc.stdio cimport snprintf
from libc.stdlib cimport free, strtod
from libc.string cimport memchr, memcmp, memcpy

from pathoracle_cli.kernels.base cimport (
    PADDING, List, add, hash_text, i32, i64, load_word, low_bytes, plain_number, prefetch, u8, u32,
    u64, write_decimal, zeroed
)
from pathoracle_cli.kernels.text cimport Rows

include "interner.pyx"
include "numbers.pyx"
include "opl.pyx"
