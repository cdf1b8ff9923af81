# What other kernels may cimport.
include "gateways.pxd"
