"""Each vertex's gateways into the exact oracle's table: the access nodes of transit routing."""

cdef enum:
    AHEAD = 8

# A vertex's list starts with a Gateway whose `landmark` is the number of gateways. Then come the
# gateways in ascending order, and then the distances to them.
cdef struct Gateway:
    u16 landmark
    u16 slot        # which of the vertex's upward arcs leads there

cdef struct Offer:
    double distance
    i64 holders     # how many of the upward neighbours have this gateway
    i32 landmark
    i32 slot


@cython.final
cdef class Gateways:
    """One side's gateways, made from the top down by merging those of the upward neighbours.

    `up` has the nodes of formats/index.md: n vertices, and then the landmarks.
    """

    cdef const i32[::1] first_out, head
    cdef const double[::1] weight
    cdef object table, shares, surplus_memory
    cdef LengthArray between
    # A vertex with one upward arc shares the list above it, and adds this much to its distances.
    cdef LengthArray surplus
    cdef float[::1] share       # for each arc, how many of its tail's gateways it leads to
    cdef Gateway** lists
    cdef list blocks
    cdef i64 n, landmarks, row_step, column_step

    def __init__(self, up, table, bint backwards):
        """Start from table[a, b], the distance from a to b. The side's arcs may run `backwards`."""
        self.first_out, self.head, self.weight = up.first_out, up.head, up.weight
        self.table, self.between, self.blocks = table, lengths_in(table), []
        self.landmarks, self.n = len(table), up.n - len(table)
        self.row_step = 1 if backwards else self.landmarks
        self.column_step = self.landmarks if backwards else 1
        self.share = self.shares = np.zeros(len(up.head), np.float32)
        self.surplus_memory = np.zeros(up.n, table.dtype)
        self.surplus = lengths_in(self.surplus_memory)
        self.lists = <Gateway**>resize(NULL, up.n * sizeof(Gateway*))
        cdef u8* room = self.new_block(self.landmarks * self.bytes_for(1))
        cdef Offer own
        cdef i64 a
        for a in range(self.landmarks):
            own = Offer(distance=0, holders=0, landmark=a, slot=0)
            self.store(self.n + a, &own, 1, room + a * self.bytes_for(1))

    def __dealloc__(self):
        free(self.lists)

    cdef u8* new_block(self, i64 size) except NULL:
        cdef u8[::1] block = np.empty(size + 1, np.uint8)
        self.blocks.append(block)
        return &block[0]

    cdef inline i64 bytes_for(self, i64 count) noexcept nogil:
        return sizeof(Gateway) + count * (sizeof(Gateway) + bytes_of_length(self.between.real))

    cdef inline LengthArray distances_in(self, Gateway* gateways) noexcept nogil:
        return LengthArray(<u8*>(gateways + 1 + gateways.landmark), self.between.real)

    cdef inline void store(self, i64 v, const Offer* offers, i64 count, u8* room) noexcept nogil:
        cdef Gateway* own = <Gateway*>room
        cdef i64 i
        self.lists[v], own.landmark = own, count
        cdef LengthArray distances = self.distances_in(own)
        for i in range(count):
            own[1 + i] = Gateway(offers[i].landmark, offers[i].slot)
            set_length(distances, i, offers[i].distance)

    def add(self, const i32[::1] vertices, i64 most):
        """Find the gateways of vertices whose upward neighbours have theirs.

        Threads may each take some vertices. Return how many gateways these have, or more than
        `most` as soon as that is clear.
        """
        cdef Offer* offers = <Offer*>resize(NULL, (self.landmarks + 1) * sizeof(Offer))
        cdef i32[::1] offer_of = np.zeros(self.landmarks, np.int32)
        cdef u8* room = NULL
        cdef i64 i, j, v, count, size, total = 0, stored = 0, spare = 0
        try:
            with nogil:
                for i in range(vertices.shape[0]):
                    self.prefetch_lists(&vertices[i], vertices.shape[0] - i)
                    v = vertices[i]
                    if self.has_one_arc(v):
                        total += self.share_list(v)
                        continue
                    count = self.gather(v, offers, &offer_of[0])
                    count = self.prune(offers, count, self.first_out[v + 1] - self.first_out[v])
                    size = self.bytes_for(count)
                    if size > spare:
                        # Room for about half of the vertices that are left, so that little is lost.
                        spare = size + (stored // (i + 1) + 8) * (vertices.shape[0] - i) // 2
                        with gil:
                            room = self.new_block(spare)
                    self.store(v, offers, count, room)
                    for j in range(count):
                        self.share[self.first_out[v] + offers[j].slot] += 1
                    room, spare, stored = room + size, spare - size, stored + size
                    total += count
                    if total > most:
                        break
        finally:
            free(offers)
        return total

    cdef inline int has_one_arc(self, i64 v) except -1 nogil:
        return self.first_out[v + 1] - self.first_out[v] == 1

    cdef inline i64 share_list(self, i64 v) except -1 nogil:
        """Give v the list of its only upward neighbour, and return how many gateways that has."""
        cdef i64 arc = self.first_out[v]
        self.lists[v] = self.lists[self.head[arc]]
        set_length(self.surplus, v, self.length_by(arc))
        self.share[arc] = self.lists[v].landmark
        return self.lists[v].landmark

    cdef inline double length_by(self, i64 arc) except -1 nogil:
        """Return what the arc's tail must add to the distances in the list at its head."""
        return length_at(self.surplus, self.head[arc]) + self.weight[arc]

    cdef inline int prefetch_lists(self, const i32* vertices, i64 count) except -1 nogil:
        cdef i64 arc
        if count > 2 * AHEAD:
            prefetch(&self.head[0] + self.first_out[vertices[2 * AHEAD]])
            prefetch(&self.weight[0] + self.first_out[vertices[2 * AHEAD]])
            for arc in range(self.first_out[vertices[AHEAD]], self.first_out[vertices[AHEAD] + 1]):
                prefetch(self.lists[self.head[arc]])
        return 0

    cdef inline i64 gather(self, i64 v, Offer* offers, i32* offer_of) except -1 nogil:
        """List the best offer of each landmark that an upward neighbour has, and return how many.

        `offer_of` is never cleared: a landmark's entry counts only if the offer there names it.
        """
        cdef i64 i, slot, landmark, count = 0, first = self.first_out[v]
        cdef double distance, more
        cdef Offer* earlier
        cdef Gateway* above
        cdef LengthArray distances
        for slot in range(self.first_out[v + 1] - first):
            above = self.lists[self.head[first + slot]]
            distances, more = self.distances_in(above), self.length_by(first + slot)
            for i in range(above.landmark):
                landmark = above[1 + i].landmark
                distance = length_at(distances, i) + more
                earlier = offers + offer_of[landmark]
                if not slot or earlier >= offers + count or earlier.landmark != landmark:
                    offer_of[landmark], offers[count] = count, Offer(distance, 1, landmark, slot)
                    count += 1
                else:
                    earlier.holders += 1
                    earlier.slot ^= (earlier.slot ^ slot) & -<i64>(distance < earlier.distance)
                    earlier.distance = min(distance, earlier.distance)
        return count

    cdef inline i64 prune(self, Offer* offers, i64 count, i64 slots) except -1 nogil:
        """Drop each offer that another makes needless, sort the rest, and return how many remain.

        Most are gateways of all upward neighbours, and have been compared with the others there.
        """
        cdef i64 i = 0, hole
        cdef Offer offer
        while i < count:
            if offers[i].holders < slots and self.is_needless(offers[i], offers, count):
                count -= 1
                for hole in range(i, count):
                    offers[hole] = offers[hole + 1]
                continue
            offer, hole = offers[i], i
            while hole and offers[hole - 1].landmark > offer.landmark:
                offers[hole] = offers[hole - 1]
                hole -= 1
            offers[hole] = offer
            i += 1
        return count

    cdef inline bint is_needless(self, Offer offer, const Offer* others, i64 count) noexcept nogil:
        """Return whether another offer reaches this one's landmark as cheaply through the table."""
        cdef i64 i, entry
        cdef bint found = False
        for i in range(count):
            entry = others[i].landmark * self.row_step + offer.landmark * self.column_step
            found |= (others[i].landmark != offer.landmark) & (
                others[i].distance + length_at(self.between, entry) <= offer.distance
            )
        return found

    def usage(self, const i32[::1] bottom_up):
        """Estimate how often each arc is used, if each vertex takes one of its gateways at random.

        Call this only once, after all vertices have been added.
        """
        cdef float[::1] paths = np.ones(self.first_out.shape[0], np.float32)
        cdef i64 i, v, arc
        with nogil:
            for i in range(bottom_up.shape[0]):
                v = bottom_up[i]
                for arc in range(self.first_out[v], self.first_out[v + 1]):
                    self.share[arc] *= paths[v] / max(self.lists[v].landmark, 1)
                    paths[self.head[arc]] += self.share[arc]
        result, self.shares, self.share = self.shares, None, None
        return result

    def take_columns(self, const i32[::1] order):
        """Return (first, landmark, distance, slot) for the vertices in `order`. Free the lists."""
        first = np.zeros(order.shape[0] + 1, np.int64)
        cdef i64[::1] first_entry = first
        cdef i64 i, rank, entry, last = order.shape[0] - 1
        for i in range(order.shape[0]):
            first_entry[i + 1] = first_entry[i] + self.lists[order[i]].landmark
        size = first[order.shape[0]]
        arrays = first, np.empty(size, "u2"), np.empty(size, self.table.dtype), np.empty(size, "u2")
        cdef u16[::1] landmark = arrays[1], slot = arrays[3]
        cdef LengthArray own_distances, distances = lengths_in(arrays[2])
        cdef Gateway* own
        cdef double more
        cdef bint is_shared
        with nogil:
            for i in range(order.shape[0]):
                prefetch(self.lists[order[min(i + AHEAD, last)]])
                own, entry = self.lists[order[i]], first_entry[i]
                own_distances, more = self.distances_in(own), length_at(self.surplus, order[i])
                is_shared = self.has_one_arc(order[i])
                for rank in range(own.landmark):
                    landmark[entry + rank] = own[1 + rank].landmark
                    slot[entry + rank] = 0 if is_shared else own[1 + rank].slot
                    set_length(distances, entry + rank, length_at(own_distances, rank) + more)
        self.blocks = None
        free(self.lists)
        self.lists = NULL
        return arrays
