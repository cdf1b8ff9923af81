"""The descents: links that lead down from a vertex, which an index stores at their lower ends.

A *valley* is a descent, and then a link that leads up again.
"""


@cython.final
cdef class Descents:
    """The descents from each vertex. Read-only, and shared by all threads."""

    cdef StoredHierarchy tables
    # Vertex u has the descents from first[u] to first[u + 1].
    cdef i64[::1] first
    cdef i32[::1] head
    cdef double[::1] weight

    def __init__(self, StoredHierarchy tables):
        cdef Arcs arcs = tables.sides[IN].arcs
        cdef i64 u, v, arc, position, count = arcs.head.length
        self.tables, self.first = tables, zeroed(tables.n + 2, "q")
        self.head, self.weight = zeroed(count, "i"), zeroed(count, "d")
        for v in range(tables.n):
            if at(arcs.first, v) > at(arcs.first, v + 1):
                fail(arcs.first, b"is out of order")
            for arc in range(at(arcs.first, v), at(arcs.first, v + 1)):
                u = vertex_at(tables, at(arcs.head, arc))
                self.first[u + 2] += u != v
        for u in range(tables.n):
            self.first[u + 2] += self.first[u + 1]
        for v in range(tables.n):
            for arc in range(at(arcs.first, v), at(arcs.first, v + 1)):
                u = vertex_at(tables, at(arcs.head, arc))
                if u != v:      # a landmark's arc to its own node is no descent
                    position = self.first[u + 1]
                    self.first[u + 1] += 1
                    self.head[position], self.weight[position] = v, number_at(arcs.weight, arc)

    cdef int has_valley(self, i64 u, i64 x, double length) except -1 nogil:
        """Return whether a valley of that length leads from u to x."""
        cdef Arcs arcs = self.tables.sides[OUT].arcs
        cdef i64 i, arc
        cdef double error
        for i in range(self.first[u], self.first[u + 1]):
            for arc in range(at(arcs.first, self.head[i]), at(arcs.first, self.head[i] + 1)):
                if vertex_at(self.tables, at(arcs.head, arc)) == x:
                    error = fabs(self.weight[i] + number_at(arcs.weight, arc) - length)
                    if error <= self.tables.graph.rounding * length:
                        return True
        return False


cdef inline i64 vertex_at(StoredHierarchy tables, i64 node) except -1 nogil:
    return node if node < tables.n else at(tables.vertex, node - tables.n)
