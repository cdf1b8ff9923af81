cimport cython
from libc.math cimport M_PI, asin, fabs, sin, sqrt

from pathoracle_cli.kernels.base cimport ColumnView, at, i64, need, raw, resize, unlikely
from pathoracle_cli.kernels.search cimport FullRoute, Position, Runs, Spot, StoredGraph

# What other kernels may cimport.
include "earth.pxd"
include "shapes.pxd"
include "lines.pxd"
include "traces.pxd"
