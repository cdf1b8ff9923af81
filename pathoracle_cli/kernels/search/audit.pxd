from pathoracle_cli.kernels.base.columns cimport ColumnView
from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.search.graph cimport StoredGraph


cdef int audit_length(StoredGraph graph, ColumnView* stated, i64 i, double length) except -1 nogil
