"""Dijkstra's algorithm from one place, the centre, for the questions that have many answers.

Its distances are the true ones, rounded once, so they are the same from either end.
"""


@cython.final
cdef class OneToAll:
    """One thread's search from a centre, with its memory. An `inbound` one goes against arcs."""

    def __init__(self, StoredGraph graph, bint inbound, Destinations destinations):
        self.first_group_node = graph.n + destinations.table.count
        cdef i64 node_count = self.first_group_node + graph.copies.group_count
        cdef u8[::1] memory = zeroed(node_count * sizeof(TreeNode), "B")
        self.graph, self.destinations, self.inbound = graph, destinations, inbound
        self.arcs = graph.side(IN if inbound else OUT)
        self.memory, self.nodes = memory, <TreeNode*>&memory[0]
        self.residuals = zeroed(node_count, "d")

    def __dealloc__(self):
        close_queue(&self.queue)
        free(self.reached.items)
        free(self.heap.entries)

    def fill(self, PlaceTable table, i64 centre, const i32[::1] ids, double[:] out):
        """Write to `out` the distances from a centre in `table` to the destinations with `ids`."""
        cdef i64 i, node, place, missing = self.destinations.count
        cdef Room room
        with nogil:
            self.start(entrances_of(table, centre, &room)[0])
            while missing:
                node = self.settle_next(INFINITY)
                if node == DONE:
                    break
                place = place_reached(self, node)
                missing -= place != REACHED_BEFORE and rank_of(self.destinations, place) >= 0
            for i in range(ids.shape[0]):
                out[i] = INFINITY
                if ids[i] >= 0:
                    node = self.node_of(ids[i])
                    if self.nodes[node].is_reached:
                        out[i] = self.nodes[node].distance / self.graph.scale

    cdef int start(self, Entrances centre) except -1 nogil:
        cdef i64 i
        for i in range(self.reached.count):
            self.nodes[self.reached.items[i]].is_reached = False
        self.reached.count = self.heap.size = 0
        self.has_residuals = self.graph.rounding > 0 or self.destinations.table.has_odd_costs
        for i in range(centre.count):
            self.has_residuals |= not adds_like_a_weight(self.graph, centre.items[i].cost)
        open_queue(&self.queue, self.graph.heaviest)
        for i in range(centre.count):
            self.offer(centre.items[i].vertex, Sum(0, 0), centre.items[i].cost, -1)
        return 0

    cdef i64 settle_next(self, double radius) except -1 nogil:
        """Settle and return the next vertex or destination, or DONE if none is within `radius`."""
        cdef i64 node
        node = self.take_nearest_sum(radius) if self.has_residuals else self.take_nearest(radius)
        if 0 <= node < self.graph.n:
            self.follow_arcs(node)
            if unlikely(self.destinations.arcs != NULL):
                self.enter_places(node)
        return node

    cdef inline i64 node_of(self, i64 place) except -1 nogil:
        """Return the node that has a place's distance, once `place_reached` has named the place."""
        cdef i64 group = group_of(self.graph.copies, place) if place < self.graph.n else NO_GROUP
        return place if group == NO_GROUP else self.first_group_node + group

    cdef i64 reach_group(self, i64 group, i64 member) except -2 nogil:
        cdef i64 node = self.first_group_node + group
        if self.nodes[node].is_reached:
            return REACHED_BEFORE
        add(&self.reached, node)
        self.nodes[node] = self.nodes[member]
        return original_of(self.graph.copies, member)

    cdef inline i64 take_nearest(self, double radius) except -1 nogil:
        cdef i64 node
        cdef double distance
        while True:
            distance = smallest(&self.queue)
            if distance > radius or distance == INFINITY:
                return DONE
            node = pop(&self.queue)
            if distance == self.nodes[node].distance:
                return node

    cdef i64 take_nearest_sum(self, double radius) except -1 nogil:
        cdef Ranked entry
        while self.heap.size and self.heap.entries[0].key.rounded <= radius:
            entry = pop_ranked(&self.heap)
            if not is_less(distance_to(self, entry.item), entry.key):
                return entry.item
        return DONE

    cdef inline int follow_arcs(self, i64 u) except -1 nogil:
        cdef i64 arc, first = at(self.arcs.first, u), last = at(self.arcs.first, u + 1)
        cdef Sum base = distance_to(self, u)
        cdef double weight
        need(self.arcs.head, first, last)
        if self.graph.weighted:
            need(self.arcs.weight, first, last)
        for arc in range(first, last):
            weight = raw_number(self.arcs.weight, arc) if self.graph.weighted else 1
            self.offer(raw(self.arcs.head, arc), base, weight, u)
        return 0

    cdef int enter_places(self, i64 u) except -1 nogil:
        """Offer a route through u to each place of which u is an entrance."""
        cdef i64 number = self.destinations.last_arc[u]
        cdef PlaceArc arc
        while number:
            arc = self.destinations.arcs[number]
            self.offer(arc.place, distance_to(self, u), arc.cost, u)
            number = arc.earlier
        return 0

    cdef inline int offer(self, i64 node, Sum base, double weight, i64 parent) except -1 nogil:
        cdef double distance = base.rounded + weight
        if self.has_residuals:
            return self.offer_sum(node, plus(base, weight), parent)
        if not self.nodes[node].is_reached:
            add(&self.reached, node)
        elif distance >= self.nodes[node].distance:
            return 0
        self.nodes[node] = TreeNode(distance=distance, parent=parent, is_reached=True)
        return push(&self.queue, distance, node)

    cdef int offer_sum(self, i64 node, Sum distance, i64 parent) except -1 nogil:
        if not self.nodes[node].is_reached:
            add(&self.reached, node)
        elif not is_less(distance, distance_to(self, node)):
            return 0
        self.nodes[node] = TreeNode(distance=distance.rounded, parent=parent, is_reached=True)
        self.residuals[node] = distance.residual
        return push_ranked(&self.heap, Ranked(distance, 0, node))
