cimport cython
from libc.math cimport INFINITY, isfinite
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

# What other kernels may cimport.
include "common.pxd"
include "codec.pxd"
include "memory.pxd"
include "columns.pxd"
include "invariants.pxd"
include "lists.pxd"
include "queue.pxd"
include "sums.pxd"
include "ranked_heap.pxd"
