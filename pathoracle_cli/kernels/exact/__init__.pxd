# What other kernels may cimport.
include "regions.pxd"
