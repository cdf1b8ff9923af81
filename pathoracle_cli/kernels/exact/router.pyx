"""What the rules of the exact oracle share."""

from libc.math cimport INFINITY

from pathoracle_cli.kernels.base.common cimport IN, OUT, i64
from pathoracle_cli.kernels.exact.hierarchy cimport StoredHierarchy
from pathoracle_cli.kernels.exact.unpacker cimport Unpacker
from pathoracle_cli.kernels.exact.upward cimport Upward
from pathoracle_cli.kernels.search.router cimport Router


cdef class ExactRouter(Router):
    def __init__(self, StoredHierarchy tables):
        super().__init__(tables.graph, tables.facts)
        self.tables, self.upward, self.unpacker = tables, Upward(tables), Unpacker(tables)

    cdef int walk_meeting(self, i64 u, i64 v) except -1 nogil:
        """Walk the route on which the upward searches met, if there is a path at all."""
        if self.bounds.best == INFINITY:
            return 0
        self.unpacker.begin()
        self.upward.walk_to(self.unpacker, OUT, self.upward.meeting)
        self.upward.walk_to(self.unpacker, IN, self.upward.meeting)
        return self.unpacker.walk(self.trail, u, v)
