"""The paths of `--within`: one sweep gives them for all pairs in a row that share a centre."""

cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.search.graph cimport StoredGraph
from pathoracle_cli.kernels.search.one_to_all cimport DONE, OneToAll
from pathoracle_cli.kernels.search.router cimport Request, Router


@cython.final
cdef class TreeRouter(Router):
    """The centre is the source or, `inbound`, the target. `radius` is in the stored units."""

    cdef OneToAll sweep
    cdef bint inbound
    cdef double radius
    cdef i64 centre

    def __init__(self, StoredGraph graph, facts, bint inbound, double radius):
        super().__init__(graph, facts)
        self.sweep, self.inbound, self.radius = OneToAll(graph, inbound), inbound, radius
        self.symmetric, self.centre = False, -1

    cdef int find(self, i64 u, i64 v, Request request) except -1 nogil:
        cdef i64 centre = v if self.inbound else u, other = u if self.inbound else v
        if centre != self.centre:
            self.centre = -1
            self.sweep.start(centre)
            while self.sweep.settle_next(self.radius) != DONE:
                pass
            self.centre = centre
        if self.sweep.nodes[other].is_reached:
            self.bounds.best = self.sweep.nodes[other].distance
            while other >= 0:
                self.trail.add_vertex(other)
                other = self.sweep.nodes[other].parent
            self.trail.join(not self.inbound)
        return 0
