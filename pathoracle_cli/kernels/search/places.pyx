"""The places of a list that are more than a vertex. places.pxd says how arrays name them."""


@cython.final
cdef class PlaceTable:
    """A list's places, read-only once all are added. `names` is a list, an array or a `Texts`."""

    def __init__(self, StoredGraph graph, names):
        self.graph, self.copies, self.n, self.names = graph, graph.copies, graph.n, names
        self.least_cost = INFINITY
        add(&self.first, 0)

    def __dealloc__(self):
        free(self.first.items)
        free(self.entrances)
        free(self.directions)

    def add_place(self, dict costs):
        """Add a place, given the cost of each of its vertices."""
        for vertex, cost in costs.items():
            self.add_entrance(vertex, cost, FORWARD)
        self.close_place()

    def name(self, i64 place):
        if isinstance(self.names, Texts):
            return self.names.text_of([place - self.n])[0]
        if isinstance(self.names, list):
            return self.names[place - self.n]
        return self.names.item(place - self.n)

    def snap_of(self, i64 place):
        return snap_of(self, place)

    cdef int add_entrance(self, i64 vertex, double cost, int direction) except -1 nogil:
        cdef i64 i = self.entrance_count
        if unlikely(i == self.capacity):
            self.entrances = <Entrance*>resize(self.entrances, (2 * i + 8) * sizeof(Entrance))
            self.directions = <u8*>resize(self.directions, 2 * i + 8)
            self.capacity = 2 * i + 8
        self.entrances[i], self.directions[i] = Entrance(cost=cost, vertex=vertex), direction
        self.entrance_count += 1
        self.highest_cost = max(self.highest_cost, cost)
        self.least_cost = min(self.least_cost, cost) if cost else self.least_cost
        self.has_odd_costs |= not adds_like_a_weight(self.graph, cost)
        return 0

    cdef int close_place(self) except -1 nogil:
        """Make a place of the entrances that were added since the last place."""
        self.count += 1
        return add(&self.first, self.entrance_count)

    cdef int direction_by(self, i64 place, i64 vertex) noexcept nogil:
        """Return the direction in which a path that ends at `vertex` takes the spot's edge."""
        cdef i64 i, k = place - self.n
        for i in range(self.first.items[k], self.first.items[k + 1]):
            if self.entrances[i].vertex == vertex:
                return self.directions[i]
        return FORWARD

    cdef spell_names(self, Texts labels):
        """Set `texts`, which only the outputs of text need."""
        if self.texts is not None or not self.count:
            return
        texts = self.names
        if not isinstance(texts, Texts):
            texts = texts_like(labels, list(map(str, texts)))
        # Keep the first texts that were made, since another thread may be reading them.
        if self.texts is None:
            self.texts = texts
