cimport cython

from pathoracle_cli.kernels.base cimport i32, i64

# What other kernels may cimport.
include "adjacency.pxd"
