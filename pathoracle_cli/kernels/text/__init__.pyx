"""Turns text into numbers and vertices, and reads and writes the texts that an index stores."""

from array import array

cimport cython
from cpython.conversion cimport PyOS_string_to_double
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.ref cimport PyObject
from cython.view cimport array as view_array
from libc.math cimport NAN, fabs
from libc.stdio cimport snprintf
from libc.stdlib cimport free
from libc.string cimport memchr, memcmp, memcpy, strchr

from pathoracle_cli.kernels.base cimport (
    PADDING, Column, add as add_number, at, fail, hash_text, i32, i64, in_memory, load_word,
    low_bytes, plain_number, prefer_large_pages, prefetch_at, raw, resize, u8, u64, write_decimal,
    zeroed
)
from pathoracle_cli.model.label_text import label_text

include "texts.pyx"
include "tokenizer.pyx"
include "labels.pyx"
include "label_objects.pyx"
include "amounts.pyx"
include "points.pyx"
