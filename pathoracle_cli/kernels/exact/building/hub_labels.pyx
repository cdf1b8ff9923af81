"""Pruned landmark labeling (Akiba, Iwata and Yoshida) of the exact oracle's core."""

cdef struct HubEntry:
    double distance
    i32 hub
    i32 arc         # the landmark's first arc towards the hub; -1 at the hub

cdef struct GrowingHubLabel:
    HubEntry* entries
    i32 count
    i32 capacity


@cython.final
cdef class HubSearch:
    """The builder of hub labels. It takes hubs in ascending order, so each label is sorted."""

    cdef GrowingHubLabel* hub_labels
    cdef list cores, reverses
    cdef double[::1] distance, from_root
    cdef i32[::1] arc, reached
    cdef Queue queue
    cdef i64 n, sides, reached_count
    cdef readonly i64 entries, work

    def __init__(self, cores, reverses):
        """Take the core's arcs on each side, and for each arc its number on the other side."""
        n, sides = cores[0].n, len(cores)
        self.hub_labels = <GrowingHubLabel*>resize(NULL, (sides * n + 1) * sizeof(GrowingHubLabel))
        memset(self.hub_labels, 0, sides * n * sizeof(GrowingHubLabel))
        self.n, self.sides, self.cores, self.reverses = n, sides, cores, reverses
        self.distance, self.from_root = np.full((2, n), np.inf)
        self.arc, self.reached = np.empty((2, n + 1), np.int32)
        open_queue(&self.queue, cores[0].weight.max(initial=0))

    def __dealloc__(self):
        cdef i64 i
        for i in range(self.sides * self.n):
            free(self.hub_labels[i].entries)
        free(self.hub_labels)
        close_queue(&self.queue)

    def add_hubs(self, i64 start, i64 stop):
        cdef i64 root, side
        for root in range(start, stop):
            for side in range(self.sides):
                self.spread(root, side, self.cores[side], self.reverses[side])

    cdef spread(self, i32 root, int side, core, const i32[::1] reverse):
        """Search along one side's arcs, and enter the root in the other side's hub labels.

        The search does not go on from a landmark for which an earlier hub is as good.
        """
        cdef const i32[::1] first_out = core.first_out, head = core.head
        cdef const double[::1] weight = core.weight
        cdef GrowingHubLabel* own = self.hub_labels + side * self.n + root
        cdef GrowingHubLabel* theirs = self.hub_labels + (self.sides - 1 - side) * self.n
        cdef i64 arc
        cdef i32 u, arc_to_root
        cdef double base
        with nogil:
            self.start(root, own)
            while smallest(&self.queue) < INFINITY:
                base = smallest(&self.queue)
                u = pop(&self.queue)
                if base > self.distance[u] or self.is_covered(theirs + u, base):
                    continue
                arc_to_root = -1 if u == root else reverse[self.arc[u]]
                self.enter(theirs + u, HubEntry(distance=base, hub=root, arc=arc_to_root))
                self.work += first_out[u + 1] - first_out[u]
                for arc in range(first_out[u], first_out[u + 1]):
                    # A path through an earlier landmark is already covered by that landmark.
                    if head[arc] > root:
                        self.offer(head[arc], base + weight[arc], arc)
            self.reset(own)

    cdef inline int start(self, i32 root, GrowingHubLabel* own) except -1 nogil:
        cdef i64 i
        for i in range(own.count):
            self.from_root[own.entries[i].hub] = own.entries[i].distance
        clear(&self.queue)
        self.reached_count = 0
        return self.offer(root, 0, -1)

    cdef inline int offer(self, i32 v, double distance, i32 arc) except -1 nogil:
        if distance >= self.distance[v]:
            return 0
        self.reached[self.reached_count] = v
        self.reached_count += self.distance[v] == INFINITY
        self.distance[v], self.arc[v] = distance, arc
        return push(&self.queue, distance, v)

    cdef inline int reset(self, GrowingHubLabel* own) except -1 nogil:
        cdef i64 i
        for i in range(self.reached_count):
            self.distance[self.reached[i]] = INFINITY
        for i in range(own.count):
            self.from_root[own.entries[i].hub] = INFINITY
        return 0

    cdef inline int is_covered(self, GrowingHubLabel* hub_label, double distance) except -1 nogil:
        """Return whether an earlier hub gives that distance already."""
        cdef i64 i
        for i in range(hub_label.count):
            if self.from_root[hub_label.entries[i].hub] + hub_label.entries[i].distance <= distance:
                self.work += i
                return True
        self.work += hub_label.count
        return False

    cdef inline int enter(self, GrowingHubLabel* hub_label, HubEntry entry) except -1 nogil:
        if hub_label.count == hub_label.capacity:
            hub_label.entries = <HubEntry*>resize(
                hub_label.entries, (2 * hub_label.count + 4) * sizeof(HubEntry)
            )
            hub_label.capacity = 2 * hub_label.count + 4
        hub_label.entries[hub_label.count] = entry
        hub_label.count += 1
        self.entries += 1
        return 0

    def columns(self, int side):
        """Return one side's hub labels as (first, hub, distance, arc)."""
        cdef GrowingHubLabel* hub_labels = self.hub_labels + side * self.n
        cdef i64 v, i, done = 0
        first = np.cumsum([0] + [hub_labels[v].count for v in range(self.n)])
        size = first[self.n]
        arrays = first, np.empty(size, np.int32), np.empty(size), np.empty(size, np.int32)
        cdef i32[::1] hub = arrays[1], arc = arrays[3]
        cdef double[::1] distance = arrays[2]
        for v in range(self.n):
            for i in range(hub_labels[v].count):
                hub[done], arc[done] = hub_labels[v].entries[i].hub, hub_labels[v].entries[i].arc
                distance[done] = hub_labels[v].entries[i].distance
                done += 1
        return arrays
