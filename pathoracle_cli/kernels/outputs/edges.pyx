"""Prints the edges that an index holds."""


@cython.final
cdef class EdgeSink(TextSink):
    """Prints a row for each edge. A vertex has all its arcs, so its copies are passed over.

    Loops and parallel edges that lead to copies are arcs too, and are left out like all others.
    """

    cdef StoredGraph graph
    cdef i32[::1] last_tail     # for a vertex with copies: the tail of its last row, plus 1

    def __init__(self, StoredGraph graph, labels):
        super().__init__(labels, graph.scale)
        self.graph, self.last_tail = graph, zeroed(graph.n, "i")

    def add_edges(self, i64 start, i64 full):
        """Print edges from vertex `start` until there are `full` bytes. Return the next vertex."""
        cdef i64 u = start
        with nogil:
            while u < self.graph.n and self.out.size < full:
                if original_of(self.graph.copies, u) == u:
                    self.put_arcs(u)
                u += 1
        self.size = self.out.size
        return u

    cdef inline int put_arcs(self, i64 u) except -1 nogil:
        """Print u's edges. Arcs are sorted by weight, so the first to a vertex is the lightest."""
        cdef i64 arc, v
        for arc in range(at(self.graph.out.first, u), at(self.graph.out.first, u + 1)):
            v = at(self.graph.out.head, arc)
            if group_of(self.graph.copies, v) != NO_GROUP:
                v = original_of(self.graph.copies, v)
                if v == u or self.last_tail[v] == u + 1:
                    continue
                self.last_tail[v] = u + 1
            if u < v or self.graph.directed:
                put_field(&self.out, self.labels, u)
                put_field(&self.out, self.labels, v)
                put_number(&self.out, weight_of(self.graph, arc) / self.scale, self.scale)
                put(&self.out, b"\n")
        return 0
