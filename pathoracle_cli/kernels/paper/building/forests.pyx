"""Shortest-path forests: each vertex's nearest landmarks, from one search that starts at all.

A forest is three arrays with a row for each vertex, and an *entry* is a position in them, counted
through all rows. An entry has a landmark, the distance to it, and a parent: that landmark's entry
at the next vertex of the path. A missing one has (NONE, infinity, NONE), and comes last in its row.
"""

cdef enum:
    # A search from all landmarks is everywhere at once, so it prefetches in stages this far apart.
    STAGE = 4


def search_forest(graph, const i32[::1] landmarks, i64 width, bint ties_by_landmark=False):
    """Return the (landmark, distance, parent) of up to `width` gateways for each vertex.

    A gateway spreads only from a vertex that has it for good, so the next vertex on the path to it
    always has it too. Ties between gateways are broken in any way or, with `ties_by_landmark`, in
    favour of the lowest numbers. That needs weights above 0.
    """
    cdef ForestSearch search = ForestSearch(graph, width, ties_by_landmark)
    if graph.unit_weights:
        search.breadth_first(landmarks, np.zeros(graph.n, np.uint8))
    else:
        search.dijkstra(landmarks)
    return search.rows


@cython.final
cdef class ForestSearch:
    cdef const i32[::1] first_out, head
    cdef const double[:] weight
    cdef i32[::1] landmark, parent
    cdef double[::1] distance
    # For each vertex, the distance to its farthest gateway so far. This alone refuses most offers.
    cdef double[::1] reach
    cdef u32 width
    cdef bint ties_by_landmark
    cdef Queue queue
    cdef tuple rows

    def __init__(self, graph, i64 width, bint ties_by_landmark):
        self.first_out, self.head, self.weight = graph.first_out, graph.head, graph.weight
        self.width, self.ties_by_landmark = width, ties_by_landmark
        shape = graph.n, width
        self.rows = (
            np.full(shape, NONE, np.int32), np.full(shape, np.inf), np.full(shape, NONE, np.int32)
        )
        self.landmark, self.distance, self.parent = [rows.reshape(-1) for rows in self.rows]
        open_wide_queue(&self.queue, graph.heaviest)

    def __dealloc__(self):
        close_queue(&self.queue)

    cdef breadth_first(self, const i32[::1] landmarks, u8[::1] filled):
        """Search by layers. Each is in the order of its landmarks, so ties go to the lowest."""
        cdef i32[::1] found = np.empty(self.landmark.shape[0], np.int32)
        cdef i64 i, arc, v, w, entry, done = 0, count = landmarks.shape[0]
        cdef i32 landmark
        cdef u32 width = self.width
        cdef double distance
        with nogil:
            for i in range(count):
                entry = found[i] = landmarks[i] * width
                self.landmark[entry], self.distance[entry], filled[landmarks[i]] = i, 0, 1
            while done < count:
                if done + 2 * STAGE < count:
                    self.prefetch_entry(found[done + 2 * STAGE])
                    self.prefetch_arcs(found[done + STAGE])
                v, landmark = <u32>found[done] // width, self.landmark[found[done]]
                distance = self.distance[found[done]] + 1
                for arc in range(self.first_out[v], self.first_out[v + 1]):
                    w = self.head[arc]
                    if filled[w] == width or has(&self.landmark[w * width], filled[w], landmark):
                        continue
                    entry = found[count] = w * width + filled[w]
                    self.landmark[entry], self.distance[entry] = landmark, distance
                    self.parent[entry] = found[done]
                    filled[w], count = filled[w] + 1, count + 1
                done += 1

    cdef dijkstra(self, const i32[::1] landmarks):
        cdef i64 i, arc, v
        cdef i32 entry
        cdef double base, distance
        self.reach = self.distance if self.width == 1 else np.full(len(self.rows[0]), np.inf)
        with nogil:
            for i in range(landmarks.shape[0]):
                self.offer(landmarks[i], i, 0, NONE)
            while True:
                base = smallest(&self.queue)
                if base == INFINITY:
                    break
                if self.queue.heap_size > 2 * STAGE:
                    self.prefetch_entry(upcoming(&self.queue, 2 * STAGE))
                    self.prefetch_arcs(upcoming(&self.queue, STAGE))
                entry = pop(&self.queue)
                if base > self.distance[entry]:
                    continue
                v = <u32>entry // self.width
                for arc in range(self.first_out[v], self.first_out[v + 1]):
                    prefetch(&self.reach[self.head[arc]])
                for arc in range(self.first_out[v], self.first_out[v + 1]):
                    distance = base + self.weight[arc]
                    if distance <= self.reach[self.head[arc]]:
                        self.offer(self.head[arc], self.landmark[entry], distance, entry)

    cdef inline int offer(self, i64 v, i32 landmark, double distance, i32 parent) except -1 nogil:
        """Replace v's entry for this landmark, or else its farthest, if the offer is nearer."""
        cdef i64 i, first = v * self.width, entry = first
        cdef double reach = 0
        for i in range(first, first + self.width):
            if self.landmark[i] == landmark or self.landmark[i] == NONE:
                entry = i
                break
            if self.distance[i] > self.distance[entry] or (
                self.distance[i] == self.distance[entry] and self.landmark[i] > self.landmark[entry]
            ):
                entry = i
        if distance < self.distance[entry]:
            push(&self.queue, distance, entry)
        elif not (
            self.ties_by_landmark
            and distance == self.distance[entry]
            and landmark < self.landmark[entry]
        ):
            return 0
        self.landmark[entry], self.distance[entry], self.parent[entry] = landmark, distance, parent
        for i in range(first, first + self.width):
            reach = max(reach, self.distance[i])
        self.reach[v] = reach
        return 0

    cdef inline void prefetch_entry(self, u32 entry) noexcept nogil:
        prefetch(&self.landmark[entry])
        prefetch(&self.distance[entry])
        prefetch(&self.first_out[entry // self.width])

    cdef inline void prefetch_arcs(self, u32 entry) noexcept nogil:
        cdef i64 arc = min(self.first_out[entry // self.width], self.head.shape[0] - 1)
        if arc >= 0:
            prefetch(&self.head[arc])
            prefetch(&self.weight[arc])


cdef inline bint has(const i32* landmarks, i64 count, i32 landmark) noexcept nogil:
    """Return whether the landmark is listed. The last are the likeliest, so they go first."""
    cdef i64 i
    for i in range(count - 1, -1, -1):
        if landmarks[i] == landmark:
            return True
    return False


def subtree_sizes(const i32[::1] parent, const i32[::1] own_sizes):
    """Return the sum of `own_sizes` over each entry and all whose paths lead through it."""
    result = np.array(own_sizes)
    cdef i32[::1] sizes = result, waiting = np.zeros(parent.shape[0], np.int32)
    cdef i64 i, entry
    with nogil:
        for i in range(parent.shape[0]):
            if parent[i] != NONE:
                waiting[parent[i]] += 1
        for i in range(parent.shape[0]):
            # Later entries get their turn in this loop, and earlier ones from their last child.
            entry = i
            while entry <= i and not waiting[entry] and parent[entry] != NONE:
                sizes[parent[entry]] += sizes[entry]
                entry = parent[entry]
                waiting[entry] -= 1
    return result


def leg_usage(graph, const i32[:, ::1] parent, const i32[:, ::1] legs):
    """Return how many legs use each arc, given how many go from each entry to its parent."""
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    result = np.zeros(head.shape[0], np.float32)
    cdef float[::1] usage = result
    cdef i64 v, rank, arc
    cdef u32 width = parent.shape[1]
    with nogil:
        for v in range(parent.shape[0]):
            for rank in range(width):
                if parent[v, rank] != NONE:
                    arc = arc_between(&first_out[0], &head[0], v, <u32>parent[v, rank] // width)
                    usage[arc] += legs[v, rank]
    return result
