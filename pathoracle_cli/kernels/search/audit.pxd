cdef int audit_length(StoredGraph graph, ColumnView* stated, i64 i, double length) except -1 nogil
