"""The query of §3: look the pair up, and walk its stored path."""


cdef class ListedPairs(Levels):
    lists_pairs = True

    def new_router(self):
        return ListedPairsRouter(self)

    def audits(self):
        return level_audits(self)


@cython.final
cdef class ListedPairsRouter(Router):
    cdef Levels tables

    def __init__(self, Levels tables):
        super().__init__(tables.graph, tables.facts)
        self.tables = tables

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        cdef StoredLevel* level = self.tables.levels
        cdef i64 root = u, end = v, pair = find_pair(&level.pairs, u, v)
        if pair == NO_PAIR and self.symmetric:
            root, end, pair = v, u, find_pair(&level.pairs, v, u)
        self.origin = 1
        if pair == NO_PAIR:
            self.bounds.best = NAN
            return 0
        self.bounds.best = number_at(level.pairs.distance, pair)
        if request.detail == PATH and self.bounds.best < INFINITY:
            walk_pair(self.trail, level, root, end, pair)
            self.trail.join(root == u)
        return 0
