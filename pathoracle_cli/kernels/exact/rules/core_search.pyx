"""The exact oracle's last resort: up from both ends, and on through the core."""

cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.exact.hierarchy cimport StoredHierarchy
from pathoracle_cli.kernels.exact.router cimport ExactRouter
from pathoracle_cli.kernels.search.entrances cimport Entrances
from pathoracle_cli.kernels.search.graph cimport share_component
from pathoracle_cli.kernels.search.router cimport PATH, Request


cdef class CoreSearchRule(StoredHierarchy):
    always_searches = True

    def new_router(self):
        return CoreSearchRouter(self)

    def audits(self):
        from pathoracle_cli.kernels.exact.audit import shortcut_audits

        return shortcut_audits(self)

    def proofs(self):
        from pathoracle_cli.kernels.exact.completeness import shortcut_proofs

        return shortcut_proofs(self)


RULE = CoreSearchRule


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
