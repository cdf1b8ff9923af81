"""Counts the hubs that one landmark would get, by one search and without building any hub label.

Landmarks become hubs in the order of their numbers. So h is a hub of landmark v exactly when no
landmark on any shortest path between the two has a lower number than h.
"""

cdef struct Approach:
    double distance
    i64 lowest      # the lowest number of a landmark on the shortest paths to this one

APPROACH = np.dtype([("distance", "f8"), ("lowest", "i8")])


@cython.final
cdef class HubCounter:
    """A counter of hubs on one side of the core. Over arcs of weight 0 it may count too many."""

    cdef const i32[::1] first_out, head
    cdef const double[::1] weight
    cdef Approach[::1] reached
    cdef Queue queue

    def __init__(self, core):
        self.first_out, self.head, self.weight = core.first_out, core.head, core.weight
        self.reached = np.empty(core.n, APPROACH)
        open_wide_queue(&self.queue, core.weight.max(initial=0))

    def __dealloc__(self):
        close_queue(&self.queue)

    def hubs_of(self, i32 root):
        cdef i64 u, arc, lowest, count = 0
        cdef double base, distance
        cdef Approach* next
        with nogil:
            for u in range(self.reached.shape[0]):
                self.reached[u] = Approach(INFINITY, u)
            self.reached[root].distance = 0
            clear(&self.queue)
            push(&self.queue, 0, root)
            while smallest(&self.queue) < INFINITY:
                base = smallest(&self.queue)
                u = pop(&self.queue)
                if base > self.reached[u].distance:
                    continue
                lowest = self.reached[u].lowest
                count += lowest == u
                for arc in range(self.first_out[u], self.first_out[u + 1]):
                    next, distance = &self.reached[self.head[arc]], base + self.weight[arc]
                    if distance < next.distance:
                        next[0] = Approach(distance, min(lowest, self.head[arc]))
                        push(&self.queue, distance, self.head[arc])
                    elif distance == next.distance:
                        next.lowest = min(next.lowest, lowest)
        return count
