"""The graph that an index holds, which every kind of query reads."""

# A generous bound on the relative error of a sum of many doubles.
cdef double ROUNDING = 1e-11

cdef enum:
    # Among more arcs than this, it pays to look for a faster method than trying each.
    FEW_ARCS = 16


@cython.final
cdef class StoredGraph:
    """An index's graph, shared by all threads. `facts` have been checked; the columns have not."""

    def __init__(self, facts, columns):
        self.columns, self.n, self.directed = columns, facts.routing_vertices, facts.directed
        self.copies = Copies(facts, columns)
        self.largest_component = facts.largest_component
        self.scale, self.rounding = facts.weight_scale, 0 if facts.exact_sums else ROUNDING
        self.out.first = bind_whole(columns, "graph.first_out")
        self.out.head = bind_whole(columns, "graph.head", self.n)
        self.component = bind_whole(columns, "graph.component")
        self.weighted, self.heaviest = "graph.weight" in columns, 1
        if self.weighted:
            self.out.weight = bind_numbers(columns, "graph.weight")
            self.heaviest = columns["graph.weight"].maximum
        if self.out.first.length != self.n + 1:
            fail(self.out.first, b"does not fit the number of vertices")

    def weight_range(self):
        """Return the least weight above 0 and the sum of all weights, by a pass over the arcs."""
        cdef double weight, least = INFINITY, total = 0
        cdef i64 arc
        for arc in range(self.out.head.length):
            weight = weight_of(self, arc)
            least, total = min(least, weight) if weight else least, total + weight
        return least, total

    cdef Arcs side(self, int side) except *:
        """Return the arcs OUT of each vertex, or those that come IN."""
        if side == OUT or not self.directed:
            return self.out
        if self.reversal is None:
            self.reverse()
        return self.into

    cdef reverse(self):
        """Build the arcs into each vertex. An index omits them, since few queries need them."""
        cdef i64 u, arc, position, m = self.out.head.length
        memory = [zeroed(size + PADDING, "B") for size in (4 * self.n + 8, 4 * m, 8 * m)]
        cdef u8[::1] first_bytes = memory[0], tail_bytes = memory[1], weight_bytes = memory[2]
        cdef u32* first = <u32*>&first_bytes[0]
        cdef u32* tail = <u32*>&tail_bytes[0]
        cdef double* weight = <double*>&weight_bytes[0]
        need(self.out.head, 0, m)
        if self.weighted:
            need(self.out.weight, 0, m)
        for arc in range(m):
            first[raw(self.out.head, arc) + 2] += 1
        for u in range(self.n):
            first[u + 2] += first[u + 1]
        arc = 0
        for u in range(self.n):
            while arc < min(at(self.out.first, u + 1), m):
                position = first[raw(self.out.head, arc) + 1]
                first[raw(self.out.head, arc) + 1] += 1
                tail[position] = u
                if self.weighted:
                    weight[position] = raw_number(self.out.weight, arc)
                arc += 1
        cdef Column firsts = in_memory(self.out.first, memory[0], 4, False)
        cdef Column tails = in_memory(self.out.head, memory[1], 4, False)
        cdef Column weights = in_memory(self.out.head, memory[2], 8, True)
        # Unpacking a block lets other threads run, and one of them may have been quicker.
        if self.reversal is None:
            self.into = Arcs(&firsts.view, &tails.view, &weights.view)
            self.reversal = firsts, tails, weights

    cdef i64 find_arc(self, i64 u, i64 v) except -1 nogil:
        """Return the arc from u to v or, in an undirected graph, perhaps its reverse arc."""
        cdef i64 arc, half, first = at(self.out.first, u), count = at(self.out.first, u + 1) - first
        need(self.out.head, first, first + count)
        if count > FEW_ARCS and not self.weighted:
            while count > 1:
                half = count >> 1
                first += half if raw(self.out.head, first + half) <= v else 0
                count -= half
        elif count > FEW_ARCS and not self.directed:
            if at(self.out.first, v + 1) - at(self.out.first, v) < count:
                return self.find_arc(v, u)
        for arc in range(first, first + count):
            if raw(self.out.head, arc) == v:
                return arc
        return fail(self.out.head, b"lacks an edge of a stored path")

    cdef double edge_weight(self, i64 u, i64 v) except -1 nogil:
        return weight_of(self, self.find_arc(u, v))
