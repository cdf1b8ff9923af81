# What other kernels may cimport.
include "earth.pxd"
include "shapes.pxd"
include "lines.pxd"
include "traces.pxd"
