"""What the rules of the exact oracle share."""

from libc.math cimport INFINITY

from pathoracle_cli.kernels.base.common cimport IN, OUT, i64
from pathoracle_cli.kernels.exact.hierarchy cimport Hierarchy
from pathoracle_cli.kernels.exact.itinerary cimport Itinerary
from pathoracle_cli.kernels.exact.upward cimport Upward
from pathoracle_cli.kernels.search.router cimport Router


cdef class ExactRouter(Router):
    def __init__(self, Hierarchy tables):
        super().__init__(tables.graph, tables.facts)
        self.tables, self.upward, self.itinerary = tables, Upward(tables), Itinerary(tables)

    cdef int walk_meeting(self, i64 u, i64 v) except -1 nogil:
        """Walk the route on which the upward searches met, if there is a path at all."""
        if self.bounds.best == INFINITY:
            return 0
        self.itinerary.begin()
        self.upward.walk_to(self.itinerary, OUT, self.upward.meeting)
        self.upward.walk_to(self.itinerary, IN, self.upward.meeting)
        return self.itinerary.walk(self.trail, u, v)
