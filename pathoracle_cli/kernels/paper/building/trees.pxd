from pathoracle_cli.kernels.base.common cimport i32


# A vertex of a finished tree. Parents come before their children, and a root's is -1.
cdef struct Node:
    i32 vertex
    i32 parent
    i32 arc
