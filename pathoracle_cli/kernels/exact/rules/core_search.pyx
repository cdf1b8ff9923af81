"""The exact oracle's last resort: up from both ends, and on through the core."""


cdef class CoreSearchRule(StoredHierarchy):
    always_searches = True

    def new_router(self):
        return CoreSearchRouter(self)

    def audits(self):
        return shortcut_audits(self)

    def proofs(self):
        return shortcut_proofs(self)


@cython.final
cdef class CoreSearchRouter(ExactRouter):
    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        if not share_component(self.graph, u, v):
            return 0
        return ExactRouter.find(self, u, v, request)

    cdef int find_between(
        self, Entrances source, Entrances target, Request request
    ) except -1 nogil:
        self.upward.meet(source, target)
        self.upward.cross_core()
        self.bounds.best = self.upward.best
        return self.walk_meeting() if request.detail == PATH else 0
