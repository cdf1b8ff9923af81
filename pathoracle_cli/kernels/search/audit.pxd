from pathoracle_cli.kernels.base.columns cimport Cells
from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.search.graph cimport StoredGraph


cdef int audit_length(StoredGraph graph, Cells* stated, i64 i, double length) except -1 nogil
