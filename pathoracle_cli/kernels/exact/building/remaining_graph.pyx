"""What is left of a graph while its vertices are contracted.

Each round copies what it leaves, and numbers those vertices anew. That costs less than changing the
lists in place, since threads can share the work, and later rounds' searches stay in the cache.
"""

# An arc or a shortcut, as one of its ends sees it. `link_id` is twice its number, plus 1 if going
# from this end to `head` is going through it backwards. Shortcuts are numbered after the arcs.
cdef struct Link:
    double weight
    i32 head
    i32 link_id

# A vertex's list of links on one side, in the array of all links.
cdef struct Span:
    i32 start
    i32 count

cdef struct Vertex:
    i32 original        # its number in the graph
    i32 depth           # the most links of a path that leads up to it
    float importance
    u8 is_stale         # whether a neighbour has gone since it was rated
    u8 is_chosen

# The vertices that are left at the start of a round, numbered from 0 in their order.
cdef struct Stage:
    i64 n
    Vertex* vertices
    Span* spans
    Link* links

# A link from `tail` to `head` past a contracted vertex, whose links to those two it is made of.
cdef struct NewShortcut:
    double weight
    i32 tail
    i32 head
    i32 to_tail
    i32 to_head

NEW_SHORTCUT = np.dtype(
    [("weight", "f8"), ("tail", "i4"), ("head", "i4"), ("to_tail", "i4"), ("to_head", "i4")]
)

cdef enum:
    GONE = -1
    MOST_HOPS = 1 << 29


@cython.final
cdef class RemainingGraph:
    cdef Stage now, next
    cdef i32[::1] next_number
    cdef i32* hops      # of each shortcut
    cdef i64 sides, arcs
    cdef readonly i64 shortcut_count

    def __init__(self, graph):
        reverse = reverse_arcs(graph)
        self.arcs, self.sides = len(graph.head), 1 if (reverse >= 0).all() else 2
        self.next_number = np.empty(graph.n, np.int32)
        size_stage(&self.now, graph.n, self.sides)
        self.now.links = <Link*>resize(NULL, (self.sides * self.arcs + 1) * sizeof(Link))
        self.count_arcs(graph)
        if self.sides == 1:
            self.add_edges(graph, reverse)
        else:
            self.add_arcs(graph)

    def __dealloc__(self):
        free_stage(&self.now)
        free_stage(&self.next)
        free(self.hops)

    def __len__(self):
        return self.now.n

    @property
    def is_symmetric(self):
        """Whether each arc has a reverse arc of the same weight."""
        return self.sides == 1

    cdef count_arcs(self, graph):
        """Give each list room for the graph's own arcs."""
        cdef const i32[::1] first_out = graph.first_out, head = graph.head
        cdef i64 i, v, arc, start = 0
        with nogil:
            for v in range(self.now.n):
                self.now.vertices[v] = Vertex(v, 0, 0, is_stale=True, is_chosen=False)
                span_of(&self.now, self.sides, v, OUT).start = first_out[v + 1] - first_out[v]
            if self.sides == 2:
                for arc in range(self.arcs):
                    span_of(&self.now, self.sides, head[arc], IN).start += 1
            for i in range(self.sides * self.now.n):
                self.now.spans[i].start, start = start, start + self.now.spans[i].start

    cdef add_edges(self, graph, const i32[::1] reverse):
        """Add each arc and its reverse arc as one link, which has the lower of their numbers."""
        cdef const i32[::1] first_out = graph.first_out, head = graph.head
        cdef const double[:] weight = graph.weight
        cdef i64 v, arc, link_id
        with nogil:
            for v in range(self.now.n):
                for arc in range(first_out[v], first_out[v + 1]):
                    link_id = 2 * arc if arc < reverse[arc] else 2 * reverse[arc] + 1
                    add_link(&self.now, 1, v, OUT, Link(weight[arc], head[arc], link_id))

    cdef add_arcs(self, graph):
        cdef const i32[::1] first_out = graph.first_out, head = graph.head
        cdef const double[:] weight = graph.weight
        cdef i64 v, arc
        with nogil:
            for v in range(self.now.n):
                for arc in range(first_out[v], first_out[v + 1]):
                    add_link(&self.now, 2, v, OUT, Link(weight[arc], head[arc], 2 * arc))
                    add_link(&self.now, 2, head[arc], IN, Link(weight[arc], v, 2 * arc + 1))

    def originals(self):
        """Return each vertex's number in the original graph."""
        result = np.empty(self.now.n, np.int32)
        cdef i32[::1] original = result
        cdef i64 v
        for v in range(self.now.n):
            original[v] = self.now.vertices[v].original
        return result

    def degrees(self):
        """Return how many links each vertex has, as the rows OUT and IN."""
        result = np.empty((2, self.now.n), np.int64)
        cdef i64[:, ::1] degree = result
        cdef i64 v, side
        for v in range(self.now.n):
            for side in range(2):
                degree[side, v] = links_of(self, v, side).count
        return result

    def link_count(self):
        """Return the number of links on the side OUT."""
        cdef i64 v, count = 0
        for v in range(self.now.n):
            count += links_of(self, v, OUT).count
        return count

    def links(self, const i32[::1] vertices, int side):
        """Return the vertices' links on one side: (counts, original heads, weights, link ids)."""
        cdef i64 i, j, done = 0
        for i in range(vertices.shape[0]):
            done += links_of(self, vertices[i], side).count
        arrays = np.empty_like(vertices), np.empty(done, "i4"), np.empty(done), np.empty(done, "i4")
        cdef i32[::1] count = arrays[0], head = arrays[1], link_id = arrays[3]
        cdef double[::1] weight = arrays[2]
        cdef Span span
        cdef Link link
        with nogil:
            done = 0
            for i in range(vertices.shape[0]):
                span = links_of(self, vertices[i], side)
                count[i] = span.count
                for j in range(span.start, span.start + span.count):
                    link = self.now.links[j]
                    head[done], weight[done] = self.now.vertices[link.head].original, link.weight
                    link_id[done] = link.link_id
                    done += 1
        return arrays

    def mark_chosen(self, const i32[::1] vertices):
        """Mark this round's vertices, no two of them neighbours. Return their original numbers."""
        result = np.empty_like(vertices)
        cdef i32[::1] original = result
        cdef i64 i
        for i in range(vertices.shape[0]):
            self.now.vertices[vertices[i]].is_chosen = True
            original[i] = self.now.vertices[vertices[i]].original
        return result

    def begin_next(self, list shortcuts):
        """Start the next round with arrays of new shortcuts. Call `relink` and `advance` next."""
        cdef i64 v, count = 0
        with nogil:
            for v in range(self.now.n):
                self.next_number[v] = GONE if self.now.vertices[v].is_chosen else count
                count += not self.now.vertices[v].is_chosen
            size_stage(&self.next, count, self.sides)
        for some in shortcuts:
            self.count_shortcuts(some)
        self.make_room()
        for some in shortcuts:
            self.add_shortcuts(some)

    cdef count_shortcuts(self, const NewShortcut[::1] shortcuts):
        """Count the new shortcuts of each list of the next round, in that list's `start`."""
        cdef i64 i
        with nogil:
            for i in range(shortcuts.shape[0]):
                span_of(&self.next, self.sides, self.next_number[shortcuts[i].tail], OUT).start += 1
                span_of(&self.next, self.sides, self.next_number[shortcuts[i].head], IN).start += 1

    cdef add_shortcuts(self, const NewShortcut[::1] shortcuts):
        cdef i64 i
        cdef i32 link_id
        cdef NewShortcut new
        with nogil:
            self.hops = <i32*>resize(self.hops, (self.shortcut_count + shortcuts.shape[0] + 1) * 4)
            for i in range(shortcuts.shape[0]):
                new, link_id = shortcuts[i], 2 * (self.arcs + self.shortcut_count)
                self.hops[self.shortcut_count] = min(
                    hops_of(self, new.to_tail) + hops_of(self, new.to_head), MOST_HOPS
                )
                self.shortcut_count += 1
                new.tail, new.head = self.next_number[new.tail], self.next_number[new.head]
                add_link(&self.next, self.sides, new.tail, OUT, Link(new.weight, new.head, link_id))
                add_link(
                    &self.next, self.sides, new.head, IN, Link(new.weight, new.tail, link_id + 1)
                )

    cdef int make_room(self) except -1 nogil:
        """Give each list of the next round room for its present links, then for its shortcuts."""
        cdef i64 v, side, room, start = 0
        cdef Span* span
        for v in range(self.now.n):
            if self.next_number[v] != GONE:
                for side in range(self.sides):
                    span = span_of(&self.next, self.sides, self.next_number[v], side)
                    span.count = links_of(self, v, side).count
                    room, span.start = span.count + span.start, start
                    start += room
        self.next.links = <Link*>resize(self.next.links, (start + 1) * sizeof(Link))
        return 0

    def relink(self, i64 start, i64 stop, i32[::1] position):
        """Copy some vertices to the next round. Each thread needs its own `position`."""
        cdef i64 v, side
        with nogil:
            for v in range(start, stop):
                if self.next_number[v] != GONE:
                    self.next.vertices[self.next_number[v]] = self.now.vertices[v]
                    for side in range(self.sides):
                        self.relink_side(v, side, &position[0])

    cdef inline int relink_side(self, i64 v, int side, i32* position) except -1 nogil:
        """Copy one list of v. Of several links to one vertex, the first of the lightest stays."""
        cdef Span old = links_of(self, v, side)
        cdef Span* span = span_of(&self.next, self.sides, self.next_number[v], side)
        cdef Vertex* own = &self.next.vertices[self.next_number[v]]
        cdef Link* links = self.next.links + span.start
        cdef Link link
        cdef i64 i, at, kept = 0
        for i in range(old.start, old.start + old.count):
            link = self.now.links[i]
            links[kept] = Link(link.weight, self.next_number[link.head], link.link_id)
            kept += self.next_number[link.head] != GONE
        if kept == old.count:
            return 0
        own.is_stale = True
        for i in range(old.start, old.start + old.count):
            at = self.now.links[i].head
            own.depth = max(
                own.depth, (self.now.vertices[at].depth + 1) * self.now.vertices[at].is_chosen
            )
        for i in range(kept):
            position[links[i].head] = i
        for i in range(old.count, span.count):
            at = position[links[i].head]
            if at >= kept or links[at].head != links[i].head:
                position[links[i].head], links[kept] = kept, links[i]
                kept += 1
            elif links[i].weight < links[at].weight:
                links[at] = links[i]
        span.count = kept
        return 0

    def advance(self):
        self.now, self.next = self.next, self.now


cdef int size_stage(Stage* stage, i64 n, i64 sides) except -1 nogil:
    """Resize a stage for n vertices, whose lists are empty."""
    stage.n = n
    stage.vertices = <Vertex*>resize(stage.vertices, (n + 1) * sizeof(Vertex))
    stage.spans = <Span*>resize(stage.spans, (sides * n + 1) * sizeof(Span))
    memset(stage.spans, 0, sides * n * sizeof(Span))
    return 0


cdef void free_stage(Stage* stage) noexcept nogil:
    free(stage.vertices)
    free(stage.spans)
    free(stage.links)


cdef inline void add_link(Stage* stage, i64 sides, i64 v, int side, Link link) noexcept nogil:
    cdef Span* span = span_of(stage, sides, v, side)
    stage.links[span.start + span.count] = link
    span.count += 1


cdef inline Span* span_of(Stage* stage, i64 sides, i64 v, int side) noexcept nogil:
    """Return where v's list on that side is. A symmetric graph has one list for both sides."""
    return stage.spans + (v if sides == 1 else 2 * v + side)


cdef inline Span links_of(RemainingGraph graph, i64 v, int side) noexcept nogil:
    return span_of(&graph.now, graph.sides, v, side)[0]


cdef inline i64 hops_of(RemainingGraph graph, i32 link_id) noexcept nogil:
    return 1 if link_id >> 1 < graph.arcs else graph.hops[(link_id >> 1) - graph.arcs]
