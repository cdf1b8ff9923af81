"""What an index knows of each dart, whether or not an arc stands for it."""


@cython.final
cdef class StoredDarts:
    """The darts of an index, which are read-only and shared by all threads."""

    cdef StoredGraph graph
    cdef StoredShapes shapes
    cdef ColumnView* is_open
    cdef ColumnView* weight
    cdef ColumnView* representative
    cdef ColumnView* arrival
    cdef ColumnView* first_exit
    cdef ColumnView* exit
    cdef double weight_scale
    cdef Rounding rounding

    def __init__(self, StoredShapes shapes, facts, columns):
        self.graph, self.shapes = shapes.graph, shapes
        self.is_open = bind_whole(columns, "edges.open")
        self.weight = bind_numbers(columns, "edges.weight")
        self.representative = bind_whole(columns, "snapping.stand_in", 2**32)
        if self.graph.copies.count:
            self.arrival = bind_whole(columns, "snapping.arrival", self.graph.n + 1)
            self.first_exit = bind_whole(columns, "snapping.first_exit")
            self.exit = bind_whole(columns, "snapping.exit")
        self.weight_scale = facts.multigraph.weight_scale
        heaviest = columns["edges.weight"].maximum * self.graph.scale / self.weight_scale
        self.rounding = rounding_of(facts.exact_sums, self.graph.scale, heaviest)

    cdef void prefetch_edge(self, i64 edge) noexcept nogil:
        prefetch_at(self.representative, 2 * edge)
        prefetch_at(self.is_open, 2 * edge)
        prefetch_at(self.weight, 2 * edge)
        prefetch_at(self.shapes.end, 2 * edge)
        if self.arrival != NULL:
            prefetch_at(self.arrival, 2 * edge)

    cdef i64 representative_of(self, i64 dart) except? -1 nogil:
        """Return the lightest of the darts that have the same ends and bends as this one."""
        return dart + unzigzag(at(self.representative, dart))

    cdef double weight_of(self, i64 dart) except -1 nogil:
        """Return the dart's weight in the graph's stored units, or infinity if it is closed."""
        if not at(self.is_open, dart):
            return INFINITY
        if self.weight_scale == self.graph.scale:
            return number_at(self.weight, dart)
        return number_at(self.weight, dart) * self.graph.scale / self.weight_scale

    cdef i64 arrival_of(self, i64 dart) except -1 nogil:
        """Return the vertex or the copy at which a path arrives if it starts on the dart."""
        cdef i64 copy = at(self.arrival, dart) if self.arrival != NULL else 0
        return copy - 1 if copy else at(self.shapes.end, dart ^ 1)

    cdef int may_leave(self, i64 member, i64 dart) except -1 nogil:
        """Return whether a path may take the dart from the copy `copies.member[member]`."""
        cdef i64 i
        for i in range(at(self.first_exit, member), at(self.first_exit, member + 1)):
            if at(self.exit, i) == dart:
                return True
        return False
