"""Measures a walk in a graph of states, several of which may stand for one vertex."""


@cython.final
cdef class WalkMeter:
    """A measurer of walks. State s stands for vertex_of[s], and a walk from v starts in state v."""

    cdef const i32[::1] first_out, head, vertex_of
    cdef const double[:] weight
    # The states that a walk may be in, with its length at each, before a step and after it.
    cdef i32[::1] before, after
    cdef double[::1] length_before
    # `length_after` is indexed by state, and is infinite between two steps.
    cdef double[::1] length_after

    def __init__(self, graph, vertex_of):
        self.first_out, self.head, self.weight = graph.first_out, graph.head, graph.weight
        self.vertex_of = vertex_of
        self.before, self.after = np.empty(graph.n, np.int32), np.empty(graph.n, np.int32)
        self.length_before, self.length_after = np.empty(graph.n), np.full(graph.n, np.inf)

    def lengths(self, const i32[::1] vertices):
        """Return the length of the shortest walk along the vertices up to each, or NaN if none."""
        result = np.full(vertices.shape[0], NAN)
        cdef double[::1] length = result
        cdef i64 i, j, count = 1
        self.before[0], self.length_before[0], length[0] = vertices[0], 0, 0
        with nogil:
            for i in range(1, vertices.shape[0]):
                count = self.step(count, vertices[i])
                if not count:
                    break
                length[i] = self.length_before[0]
                for j in range(1, count):
                    length[i] = min(length[i], self.length_before[j])
        return result

    cdef i64 step(self, i64 count, i32 v) except -1 nogil:
        """Step to v from the first `count` states in `before`, and return how many replace them."""
        cdef i64 i, arc, state, reached = 0
        for i in range(count):
            for arc in range(self.first_out[self.before[i]], self.first_out[self.before[i] + 1]):
                state = self.head[arc]
                if self.vertex_of[state] != v:
                    continue
                if self.length_after[state] == INFINITY:
                    self.after[reached] = state
                    reached += 1
                self.length_after[state] = min(
                    self.length_after[state], self.length_before[i] + self.weight[arc]
                )
        for i in range(reached):
            state = self.before[i] = self.after[i]
            self.length_before[i], self.length_after[state] = self.length_after[state], INFINITY
        return reached
