"""Shrinks a graph to a core with the same distances.

The searches from landmarks are most of a build, and on a road network nearly all that
they visit are dead ends, chains and small junctions, which a few shortcuts can replace.
"""

cdef enum:
    # A vertex may be taken out if it has at most FEW neighbours, each with at most BUSY of its own.
    FEW = 10
    BUSY = 24

MOST_NEIGHBOURS = FEW

# An edge as one end sees it. A link is an arc of the graph or, numbered after those, a shortcut.
cdef struct CoreArc:
    double weight
    i32 head
    i32 id_out
    i32 id_back

cdef struct Shortcut:
    i32 first_half
    i32 second_half
    i32 first_step      # the vertex that its path comes to first

# The vertices outside the core, in the order in which they were taken out, with the links that each
# had then. Vertex i has the links from first_link[i] to first_link[i + 1].
TakenOut = namedtuple("TakenOut", "vertices first_link head weight first_step")


@cython.final
cdef class CoreFinder:
    cdef const i32[::1] arc_head
    cdef i64[::1] first_link
    cdef i32[::1] degree, room, removed
    cdef u8[::1] gone
    # The weights of one vertex's links, by their heads. All others are infinite.
    cdef double[::1] weight_to
    cdef CoreArc* links
    cdef Shortcut* shortcuts
    cdef i64 link_count, link_capacity, shortcut_count, shortcut_capacity, removed_count

    def __init__(self, graph):
        cdef const double[:] weight = graph.weight
        cdef const i32[::1] reverse = reverse_arcs(graph)
        cdef i64 arc
        self.arc_head, self.first_link = graph.head, graph.first_out.astype(np.int64)
        self.degree, self.room, self.gone = graph.degree, graph.degree, np.zeros(graph.n, np.uint8)
        self.removed, self.weight_to = np.empty(graph.n, np.int32), np.full(graph.n, np.inf)
        self.link_count = self.link_capacity = weight.shape[0]
        self.links = <CoreArc*>resize(NULL, (self.link_count + 1) * sizeof(CoreArc))
        with nogil:
            for arc in range(weight.shape[0]):
                self.links[arc] = CoreArc(weight[arc], self.arc_head[arc], arc, reverse[arc])

    def __dealloc__(self):
        free(self.links)
        free(self.shortcuts)

    def shrink(self, const u8[::1] kept, int most):
        """Take out vertices of up to `most` neighbours where that pays, except the `kept` ones.

        Returns how many vertices are left.
        """
        cdef i64 v, left = 0
        most = min(most, FEW)
        with nogil:
            for v in range(kept.shape[0] - 1, -1, -1):
                if not (self.gone[v] or kept[v]) and self.degree[v] <= most:
                    self.try_to_remove(v)
                left += not self.gone[v]
        return left

    def core(self):
        """Return the core's vertices, and its arcs as (tails, heads, weights, link ids)."""
        vertices = np.flatnonzero(np.logical_not(self.gone)).astype(np.int32)
        first_link, head, weight, link_id = self.links_of(vertices)
        return vertices, (np.repeat(vertices, np.diff(first_link)), head, weight, link_id)

    def taken_out(self):
        vertices = np.array(self.removed.base[:self.removed_count])
        first_link, head, weight, link_id = self.links_of(vertices)
        return TakenOut(vertices, first_link, head, weight, self.first_steps(link_id))

    def halves(self):
        """Return, for each shortcut, the two links that it is made of."""
        result = np.empty((self.shortcut_count, 2), np.int32)
        cdef i32[:, ::1] half = result
        cdef i64 i
        for i in range(self.shortcut_count):
            half[i, 0], half[i, 1] = self.shortcuts[i].first_half, self.shortcuts[i].second_half
        return result

    def first_steps(self, const i32[::1] link_ids):
        result = np.empty(link_ids.shape[0], np.int32)
        cdef i32[::1] steps = result
        cdef i64 i
        for i in range(link_ids.shape[0]):
            steps[i] = self.first_step(link_ids[i])
        return result

    cdef inline i32 first_step(self, i32 link_id) except -1 nogil:
        if link_id < self.arc_head.shape[0]:
            return self.arc_head[link_id]
        return self.shortcuts[link_id - self.arc_head.shape[0]].first_step

    cdef links_of(self, const i32[::1] vertices):
        """Return the links of the vertices, as (first_link, head, weight, link id)."""
        first_link = np.zeros(vertices.shape[0] + 1, np.int32)
        np.cumsum(np.asarray(self.degree)[vertices], out=first_link[1:])
        size = first_link[vertices.shape[0]]
        arrays = first_link, np.empty(size, np.int32), np.empty(size), np.empty(size, np.int32)
        cdef i32[::1] head = arrays[1], link_id = arrays[3]
        cdef double[::1] weight = arrays[2]
        cdef i64 i, nth, done = 0
        cdef CoreArc link
        with nogil:
            for i in range(vertices.shape[0]):
                for nth in range(self.degree[vertices[i]]):
                    link = self.links[self.first_link[vertices[i]] + nth]
                    head[done], weight[done], link_id[done] = link.head, link.weight, link.id_out
                    done += 1
        return arrays

    cdef int try_to_remove(self, i32 v) except -1 nogil:
        """Remove v if that takes hardly more shortcuts than v has edges."""
        cdef CoreArc[FEW] own
        cdef u8[FEW][FEW] needed
        cdef int i, j, added = 0, count = self.degree[v]
        # Links are numbered in 32 bits, and each of up to FEW + 1 shortcuts takes two numbers.
        if self.arc_head.shape[0] + self.shortcut_count > INT32_MAX - 2 * (FEW + 1):
            return 0
        for i in range(count):
            own[i] = self.links[self.first_link[v] + i]
            if self.degree[own[i].head] > BUSY:
                return 0
        for i in range(1, count):
            self.mark(own[i].head)
            self.weight_to[v] = INFINITY
            for j in range(i):
                needed[i][j] = not self.has_detour(own[j].head, own[i].weight + own[j].weight)
                added += needed[i][j]
            self.unmark(own[i].head)
            if added > count + 1:
                return 0
        self.gone[v], self.removed[self.removed_count] = True, v
        self.removed_count += 1
        for i in range(count):
            self.unlink(own[i].head, v)
        for i in range(count):
            for j in range(i):
                if needed[i][j]:
                    self.add_shortcut(own[i], own[j])
        return 0

    cdef inline int mark(self, i32 v) except -1 nogil:
        cdef CoreArc* own = self.links + self.first_link[v]
        cdef int i
        for i in range(self.degree[v]):
            self.weight_to[own[i].head] = own[i].weight
        return 0

    cdef inline int unmark(self, i32 v) except -1 nogil:
        cdef CoreArc* own = self.links + self.first_link[v]
        cdef int i
        for i in range(self.degree[v]):
            self.weight_to[own[i].head] = INFINITY
        return 0

    cdef inline int has_detour(self, i32 v, double length) except -1 nogil:
        """Return whether one or two links join v to the marked vertex within `length`."""
        cdef CoreArc* own = self.links + self.first_link[v]
        cdef int i
        cdef bint found = self.weight_to[v] <= length
        for i in range(self.degree[v]):
            found |= own[i].weight + self.weight_to[own[i].head] <= length
        return found

    def drop_detours(self):
        """Drop each link for which two others do as well, as later shortcuts often do."""
        cdef i64 v, i
        cdef CoreArc link
        with nogil:
            for v in range(self.gone.shape[0]):
                if self.gone[v] or not 2 < self.degree[v] <= 2 * BUSY:
                    continue
                self.mark(v)
                for i in range(self.degree[v] - 1, -1, -1):
                    link = self.links[self.first_link[v] + i]
                    if link.head > v or self.degree[link.head] > 2 * BUSY:
                        continue
                    self.weight_to[link.head] = INFINITY
                    if self.has_detour(link.head, link.weight):
                        self.unlink(v, link.head)
                        self.unlink(link.head, v)
                    else:
                        self.weight_to[link.head] = link.weight
                self.unmark(v)

    cdef int add_shortcut(self, CoreArc to_a, CoreArc to_b) except -1 nogil:
        cdef i32 link_id = self.arc_head.shape[0] + self.shortcut_count
        cdef double weight = to_a.weight + to_b.weight
        if self.shortcut_count == self.shortcut_capacity:
            self.shortcut_capacity = 2 * self.shortcut_count + 64
            self.shortcuts = <Shortcut*>resize(
                self.shortcuts, self.shortcut_capacity * sizeof(Shortcut)
            )
        self.shortcuts[self.shortcut_count] = Shortcut(
            to_a.id_back, to_b.id_out, self.first_step(to_a.id_back)
        )
        self.shortcuts[self.shortcut_count + 1] = Shortcut(
            to_b.id_back, to_a.id_out, self.first_step(to_b.id_back)
        )
        self.shortcut_count += 2
        self.link(to_a.head, CoreArc(weight, to_b.head, link_id, link_id + 1))
        return self.link(to_b.head, CoreArc(weight, to_a.head, link_id + 1, link_id))

    cdef int link(self, i32 v, CoreArc link) except -1 nogil:
        """Give v the link, in place of any heavier one to the same vertex."""
        cdef i64 i
        self.unlink(v, link.head)
        if self.degree[v] == self.room[v]:
            self.room[v] = 2 * self.room[v] + 2
            if self.link_count + self.room[v] > self.link_capacity:
                self.link_capacity += self.link_count // 4 + self.room[v]
                self.links = <CoreArc*>resize(self.links, self.link_capacity * sizeof(CoreArc))
            for i in range(self.degree[v]):
                self.links[self.link_count + i] = self.links[self.first_link[v] + i]
            self.first_link[v] = self.link_count
            self.link_count += self.room[v]
        self.links[self.first_link[v] + self.degree[v]] = link
        self.degree[v] += 1
        return 0

    cdef int unlink(self, i32 v, i32 head) except -1 nogil:
        cdef CoreArc* own = self.links + self.first_link[v]
        cdef int i
        for i in range(self.degree[v]):
            if own[i].head == head:
                self.degree[v] -= 1
                own[i] = own[self.degree[v]]
                break
        return 0
