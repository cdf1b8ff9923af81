"""The paths of `--within`: one search gives them for all pairs in a row that share a centre."""


@cython.final
cdef class TreeRouter(Router):
    """A router that takes paths from a centre's tree: the source's or, inbound, the target's."""

    cdef OneToAll search
    cdef double radius      # in the units of the stored weights
    # A copy of the centre whose tree the search has, and its size in bytes.
    cdef Entrance* centre
    cdef i64 centre_size

    def __init__(self, OneToAll search, facts, double radius):
        super().__init__(search.graph, facts)
        self.search, self.radius, self.symmetric = search, radius, False

    def __dealloc__(self):
        free(self.centre)

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        cdef Entrance start, end
        return self.find_between(just(u, &start), just(v, &end), request)

    cdef int find_between(
        self, Entrances source, Entrances target, Request request
    ) except -1 nogil:
        cdef Entrances other = source if self.search.inbound else target
        cdef TreeNode node
        cdef i64 i, v = -1
        self.grow_tree(target if self.search.inbound else source)
        for i in range(other.count):
            node = self.search.nodes[other.items[i].vertex]
            if node.is_reached and node.distance + other.items[i].cost < self.bounds.best:
                self.bounds.best, v = node.distance + other.items[i].cost, other.items[i].vertex
        while v >= 0:
            self.trail.add_vertex(v)
            v = self.search.nodes[v].parent
        return self.trail.join(not self.search.inbound)

    cdef inline int grow_tree(self, Entrances centre) except -1 nogil:
        """Search from the centre, unless the last query had the same centre."""
        cdef i64 size = centre.count * sizeof(Entrance)
        if size and size == self.centre_size and memcmp(centre.items, self.centre, size) == 0:
            return 0
        self.centre_size = 0    # in case the search fails
        self.search.start(centre)
        while self.search.settle_next(self.radius) != DONE:
            pass
        self.centre = <Entrance*>resize(self.centre, size + 1)
        memcpy(self.centre, centre.items, size)
        self.centre_size = size
        return 0
