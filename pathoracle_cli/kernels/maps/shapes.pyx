"""The shapes of an index's edges."""


@cython.final
cdef class StoredShapes:
    """The positions of vertices and bends, which are read-only and shared by all threads."""

    def __init__(self, StoredGraph graph, columns):
        self.graph, self.columns = graph, columns
        self.end = bind_whole(columns, "edges.end", graph.n)
        self.edge_count = self.end.length // 2
        self.dart = bind_whole(columns, "graph.dart", 2 * self.edge_count)
        self.vertex = bind_whole(columns, "shapes.vertex", FULL_CIRCLE + 1)
        self.first_bend = bind_whole(columns, "shapes.first_bend")
        self.bend = bind_whole(columns, "shapes.bend", FULL_CIRCLE + 1)
        if self.end.length >= 2**31:
            fail(self.end, b"has too many edges")

    cdef i64 dart_between(self, i64 u, i64 v) except -1 nogil:
        """Return the dart that the arc from u to v stands for."""
        cdef i64 arc = self.graph.find_arc(u, v), dart = at(self.dart, arc)
        return dart if at(self.graph.out.head, arc) == v else dart ^ 1
