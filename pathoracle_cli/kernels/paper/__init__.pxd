from pathoracle_cli.kernels.base cimport i64

# What other kernels may cimport.
include "gateways.pxd"
