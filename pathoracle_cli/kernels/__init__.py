"""The hot loops, in Cython and without the GIL. Python decides and allocates; kernels loop."""
