"""Finds the shortcuts that contracting a vertex needs: those for which there is no witness.

A witness is another path of at most that length. Missing one costs a shortcut, never exactness.
"""

cdef enum:
    # A search does not go on from a vertex with more links than this, or it would be quadratic.
    HUB = 160
    # How many vertices a search settles to rate a vertex, and to contract it.
    SETTLED_TO_RATE = 3
    SETTLED_TO_CONTRACT = 30
    # A search also stops once it has scanned this many links for each vertex that it may settle.
    LINKS_PER_SETTLED = 32

# Two vertices of one round must not each be the other's witness. So a path through an earlier one
# counts as longer by this share of the search's radius, and wins only if it is truly shorter.
cdef double HANDICAP = 2.0 ** -30
cdef double TINY = 1e-300

# The factors of the parts of a vertex's importance. The hops that contracting it adds have 1. A
# cost on links keeps the hierarchy small, and a cost on depth keeps its searches short.
cdef double COST_OF_LINKS = 2
cdef double COST_OF_DEPTH = 0.5
cdef double COST_OF_CHANCE = 1e-12

# A link out of the vertex to be contracted, for which a witness is still wanted.
cdef struct WantedWitness:
    double length       # of the path through that vertex
    i32 head
    i32 link_id


@cython.final
cdef class Witnesses:
    """One thread's search for witnesses, which works on some of a round's vertices."""

    cdef RemainingGraph graph
    cdef double[::1] distance
    cdef i32[::1] reached
    cdef Queue queue
    cdef WantedWitness* exits
    cdef NewShortcut* found
    cdef i64 count, capacity, exit_count, exit_capacity, reached_count, scanned

    def __init__(self, RemainingGraph graph):
        self.graph, self.distance = graph, np.full(len(graph), np.inf)
        self.reached = np.empty(len(graph) + 1, np.int32)
        open_queue(&self.queue, 0)

    def __dealloc__(self):
        close_queue(&self.queue)
        free(self.exits)
        free(self.found)

    def rate(self, const i32[::1] vertices):
        """Update the importance of each stale vertex, and return how many links were scanned."""
        cdef i64 i, v
        self.scanned = 0
        with nogil:
            for i in range(vertices.shape[0]):
                v = vertices[i]
                if self.graph.now.vertices[v].is_stale:
                    self.count = 0
                    self.find_shortcuts(v, 0 if self.is_on_a_chain(v) else SETTLED_TO_RATE)
                    self.graph.now.vertices[v].importance = self.cost(v)
                    self.graph.now.vertices[v].is_stale = False
        return self.scanned

    def shortcuts(self, const i32[::1] vertices):
        """Return the shortcuts needed to contract the vertices, and how many links were scanned."""
        cdef i64 i
        self.count = self.scanned = 0
        with nogil:
            for i in range(vertices.shape[0]):
                self.find_shortcuts(vertices[i], SETTLED_TO_CONTRACT)
        found = (<char*>self.found)[:self.count * sizeof(NewShortcut)] if self.count else b""
        return np.frombuffer(found, NEW_SHORTCUT), self.scanned

    cdef inline bint is_on_a_chain(self, i64 v) noexcept nogil:
        """Return whether v has at most two links each way, so is cheap even without a witness."""
        return max(links_of(self.graph, v, OUT).count, links_of(self.graph, v, IN).count) <= 2

    cdef inline double cost(self, i32 v) except -1 nogil:
        """Return v's importance, from its links and the new shortcuts. Chance breaks ties."""
        cdef i64 i, side, removed = 0, hops_removed = 0, hops_added = 0
        cdef Span span
        for side in range(self.graph.sides):
            span = links_of(self.graph, v, side)
            removed += span.count
            for i in range(span.start, span.start + span.count):
                hops_removed += hops_of(self.graph, self.graph.now.links[i].link_id)
        for i in range(self.count):
            hops_added += hops_of(self.graph, self.found[i].to_tail)
            hops_added += hops_of(self.graph, self.found[i].to_head)
        return (
            COST_OF_LINKS * self.count / max(removed, 1)
            + <double>hops_added / max(hops_removed, 1)
            + COST_OF_DEPTH * self.graph.now.vertices[v].depth
            + COST_OF_CHANCE * scramble(self.graph.now.vertices[v].original)
        )

    cdef inline int find_shortcuts(self, i32 v, i64 most_settled) except -1 nogil:
        """Add to `found` each pair of links in and out of v for which a search finds no witness."""
        cdef Span into = links_of(self.graph, v, IN), out = links_of(self.graph, v, OUT)
        cdef Link* links = self.graph.now.links
        cdef Link entry
        cdef i64 i, j
        self.make_room(into.count * out.count, out.count)
        for i in range(into.count):
            entry, self.exit_count = links[into.start + i], 0
            # In a symmetric graph one shortcut serves both directions.
            for j in range(out.start, out.start + (i if self.graph.sides == 1 else out.count)):
                self.exits[self.exit_count] = WantedWitness(
                    entry.weight + links[j].weight, links[j].head, links[j].link_id
                )
                self.exit_count += links[j].head != entry.head
            if self.exit_count and most_settled:
                self.search(entry.head, v, most_settled)
            for j in range(self.exit_count):
                self.found[self.count] = NewShortcut(
                    self.exits[j].length, entry.head, self.exits[j].head,
                    entry.link_id, self.exits[j].link_id,
                )
                self.count += 1
        return 0

    cdef inline int make_room(self, i64 shortcuts, i64 exits) except -1 nogil:
        if unlikely(self.count + shortcuts > self.capacity):
            self.capacity = 2 * (self.count + shortcuts)
            self.found = <NewShortcut*>resize(self.found, self.capacity * sizeof(NewShortcut))
        if unlikely(exits >= self.exit_capacity):
            self.exit_capacity = 2 * exits + 2
            self.exits = <WantedWitness*>resize(
                self.exits, self.exit_capacity * sizeof(WantedWitness)
            )
        return 0

    cdef int search(self, i32 u, i32 v, i64 most_settled) except -1 nogil:
        """Search from u, avoiding v, and drop the exits that have a witness.

        A witness's last link is looked for from its head, which saves the search its widest ring.
        """
        cdef double key, radius = 0, handicap
        cdef i64 i, settled = 1, enough = self.scanned + LINKS_PER_SETTLED * most_settled
        for i in range(self.exit_count):
            radius = max(radius, self.exits[i].length)
        handicap = HANDICAP * radius + TINY
        self.reached[0], self.reached[1], self.reached_count = u, v, 2
        self.distance[u], self.distance[v] = 0, -1
        self.scan(u, 0, radius, False)
        radius = self.drop_witnessed(v, handicap)
        if self.exit_count:
            clear(&self.queue)
            for i in range(2, self.reached_count):
                if self.distance[self.reached[i]] <= radius:
                    push(&self.queue, self.distance[self.reached[i]], self.reached[i])
            while settled < most_settled and self.scanned < enough:
                key = smallest(&self.queue)
                if key > radius:
                    break
                u = pop(&self.queue)
                if key == self.distance[u]:
                    self.scan(u, self.with_handicap(u, v, handicap), radius, True)
                    settled += 1
            if settled > 1:
                self.drop_witnessed(v, handicap)
        for i in range(self.reached_count):
            self.distance[self.reached[i]] = INFINITY
        return 0

    cdef inline double with_handicap(self, i32 u, i32 v, double handicap) except? -1 nogil:
        """Return u's distance, plus the handicap if u is contracted in this round before v."""
        return self.distance[u] + handicap * ((u < v) & self.graph.now.vertices[u].is_chosen)

    cdef inline int scan(self, i32 u, double base, double radius, bint queues) except -1 nogil:
        cdef Span span = links_of(self.graph, u, OUT)
        cdef Link* links = self.graph.now.links + span.start
        cdef i32[HUB + 1] better
        cdef i64 i, count = 0
        cdef double distance
        if span.count > HUB:
            return 0
        self.scanned += span.count + 1
        # Which links lead somewhere sooner is too random for a branch.
        for i in range(span.count):
            better[count], distance = i, base + links[i].weight
            count += (distance <= radius) & (distance < self.distance[links[i].head])
        for i in range(count):
            u, distance = links[better[i]].head, base + links[better[i]].weight
            self.reached[self.reached_count] = u
            self.reached_count += self.distance[u] == INFINITY
            self.distance[u] = distance
            if queues:
                push(&self.queue, distance, u)
        return 0

    cdef inline double drop_witnessed(self, i32 v, double handicap) except? -2 nogil:
        """Drop the exits that have a witness, and return the radius that the others still need."""
        cdef double best, lightest, radius = -1
        cdef i64 i, j, kept = 0
        cdef WantedWitness exit
        cdef Span span
        cdef Link link
        self.distance[v] = INFINITY
        for i in range(self.exit_count):
            exit, lightest = self.exits[i], INFINITY
            best, span = self.distance[exit.head], links_of(self.graph, exit.head, IN)
            self.scanned += min(span.count, HUB)
            for j in range(span.start, span.start + min(span.count, HUB)):
                link = self.graph.now.links[j]
                best = min(best, self.with_handicap(link.head, v, handicap) + link.weight)
                lightest = min(lightest, INFINITY if link.head == v else link.weight)
            self.exits[kept] = exit
            kept += best > exit.length
            radius = max(radius, exit.length - lightest if best > exit.length else -1)
        self.exit_count, self.distance[v] = kept, -1
        return radius
