"""The rows of the exact oracle's table: a search through the core from each landmark."""


@cython.final
cdef class RowSearch:
    """One thread's search through the core, with its scratch memory."""

    cdef const i32[::1] first_out, head, tail
    cdef const double[::1] weight
    cdef double[::1] distance
    cdef i32[::1] last_arc, settled, subtree_size, better
    cdef i64 n, settled_count
    cdef Queue queue

    def __init__(self, core):
        self.first_out, self.head, self.tail = core.first_out, core.head, core.tail
        self.n, self.weight, self.distance = core.n, core.weight, np.empty(core.n)
        self.last_arc, self.settled, self.subtree_size, self.better = np.empty((4, core.n), "i4")
        open_queue(&self.queue, core.weight.max(initial=0))

    def __dealloc__(self):
        close_queue(&self.queue)

    def distances_from(self, i32 root):
        self.search(root)
        return np.array(self.distance)

    def fill(self, i64 first_root, distances, u16[:, ::1] slots, const u16[::1] slot_of_arc):
        """Fill a row of both arrays for each root from `first_root` on. Return each arc's usage.

        A slot names a path's last arc. An arc's usage is how many of the paths use it.
        """
        result = np.zeros(self.head.shape[0])
        cdef double[::1] usage = result
        cdef LengthArray table = lengths_in(distances)
        cdef i64 row, v
        with nogil:
            for row in range(slots.shape[0]):
                self.search(first_root + row)
                self.count_paths(usage)
                for v in range(self.n):
                    set_length(table, row * self.n + v, self.distance[v])
                    slots[row, v] = slot_of_arc[self.last_arc[v]] if self.last_arc[v] >= 0 else 0
        return result

    cdef int search(self, i32 root) except -1 nogil:
        """Run Dijkstra's algorithm. The root and unreached vertices get the last arc -1."""
        cdef i64 i, u, v, arc, count
        cdef double base
        for v in range(self.n):
            self.distance[v], self.last_arc[v] = INFINITY, -1
        self.distance[root], self.settled_count = 0, 0
        clear(&self.queue)
        push(&self.queue, 0, root)
        while True:
            base = smallest(&self.queue)
            if base == INFINITY:
                return 0
            u = pop(&self.queue)
            if base > self.distance[u]:
                continue
            self.settled[self.settled_count] = u
            self.settled_count += 1
            # Which arcs lead somewhere sooner is too random for a branch.
            count = 0
            for arc in range(self.first_out[u], self.first_out[u + 1]):
                self.better[count] = arc
                count += base + self.weight[arc] < self.distance[self.head[arc]]
            for i in range(count):
                arc = self.better[i]
                v = self.head[arc]
                self.distance[v], self.last_arc[v] = base + self.weight[arc], arc
                push(&self.queue, self.distance[v], v)

    cdef int count_paths(self, double[::1] usage) except -1 nogil:
        """Add to each tree arc's usage the number of vertices below it, whose paths all use it."""
        cdef i64 i, v
        for v in range(self.n):
            self.subtree_size[v] = 1
        for i in range(self.settled_count - 1, 0, -1):
            v = self.settled[i]
            usage[self.last_arc[v]] += self.subtree_size[v]
            self.subtree_size[self.tail[self.last_arc[v]]] += self.subtree_size[v]
        return 0
