# All that it has is for other kernels.
