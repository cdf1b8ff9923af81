"""The exact oracle's last resort without weights: search the graph itself from both ends."""


cdef class PlainSearchRule(Rule):
    is_exact = True
    always_searches = True

    def new_router(self):
        return PlainSearchRouter(self.graph, self.facts)


@cython.final
cdef class PlainSearchRouter(Router):
    cdef Search search

    def __init__(self, graph, facts):
        super().__init__(graph, facts)
        self.search = search_of(self.graph, Guide(), prunes=True)

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        cdef Goal shortest = Goal(stretch=1, budget=0, guided=False, one_sided=False)
        cdef bint found
        if not share_component(self.graph, u, v):
            return 0
        found = self.search.improve(u, v, shortest, &self.bounds)
        return self.search.walk(self.trail) if found and request.detail == PATH else 0
