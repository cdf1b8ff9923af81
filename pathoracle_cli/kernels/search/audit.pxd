from pathoracle_cli.kernels.base cimport ColumnView, i64


cdef int audit_length(StoredGraph graph, ColumnView* stated, i64 i, double length) except -1 nogil
