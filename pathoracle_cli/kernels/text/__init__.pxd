cimport cython
from cpython.ref cimport PyObject

from pathoracle_cli.kernels.base cimport (
    ColumnView, List, at, fail, i32, i64, load_word, low_bytes, need, u8, u64
)

# What other kernels may cimport.
include "texts.pxd"
include "tokenizer.pxd"
include "labels.pxd"
include "label_objects.pxd"
