# What other kernels may cimport.
include "adjacency.pxd"
