"""What the routers over a hierarchy share. Each has its own `find_between`."""


cdef class ExactRouter(Router):
    cdef StoredHierarchy tables
    cdef Upward upward
    cdef Unpacker unpacker

    def __init__(self, StoredHierarchy tables):
        super().__init__(tables.graph, tables.facts)
        self.tables, self.upward, self.unpacker = tables, Upward(tables), Unpacker(tables)

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        """Treat two vertices as places, since upward searches start from whole places."""
        cdef Entrance start, end
        return self.find_between(just(u, &start), just(v, &end), request)

    cdef int walk_meeting(self) except -1 nogil:
        """Walk the route on which the upward searches met, if there is a path at all."""
        cdef i64 u, v
        if self.bounds.best == INFINITY:
            return 0
        self.unpacker.begin()
        u = self.upward.walk_to(self.unpacker, OUT, self.upward.meeting)
        v = self.upward.walk_to(self.unpacker, IN, self.upward.meeting)
        return self.unpacker.walk(self.trail, u, v)
