"""Identifies the pairs that are near, for which the table may miss the shortest path.

The graph is cut into regions, and each vertex has the set of those that its upward search touches.
Two searches can meet below the landmarks only if their sets share a region.
"""

cdef struct RegionSet:
    u64 words[REGION_WORDS]


def find_regions(up, const i32[::1] top_down, i64 n):
    """Return each node's region. Any choice is correct, and with this one a search touches few.

    Landmarks with close numbers share a region. A vertex has that of the nearest vertex above it,
    or failing that of the nearest landmark. A vertex with nothing above it gets any region.
    """
    cdef const i32[::1] first_out = up.first_out, head = up.head
    cdef const double[::1] weight = up.weight
    region_count, landmarks = 64 * REGION_WORDS, up.n - n
    regions = np.arange(up.n, dtype=np.int32) % region_count
    regions[n:] = np.arange(landmarks) * region_count // landmarks
    cdef i32[::1] region = regions
    cdef i64 i, v, arc, best
    cdef bint is_same_kind
    with nogil:
        for i in range(top_down.shape[0]):
            v = top_down[i]
            best = first_out[v]
            for arc in range(first_out[v] + 1, first_out[v + 1]):
                is_same_kind = (head[arc] < n) == (head[best] < n)
                if is_same_kind and weight[arc] < weight[best]:
                    best = arc
                elif head[arc] < n and not is_same_kind:
                    best = arc
            if best < first_out[v + 1]:
                region[v] = region[head[best]]
    return regions


def find_region_sets(up, const i32[::1] top_down, const i32[::1] region_of, i64 n):
    """Find, for each vertex, the regions that its upward search touches below the landmarks.

    Return (the number of each vertex's set, the distinct sets as bytes).
    """
    cdef const i32[::1] first_out = up.first_out, head = up.head
    cdef DistinctSets distinct = DistinctSets(n)
    numbers = np.zeros(n, np.int32)
    cdef i32[::1] set_of = numbers
    cdef RegionSet touched
    cdef i64 i, v, arc, lowest, highest
    with nogil:
        for i in range(top_down.shape[0]):
            v = top_down[i]
            # Most vertices add nothing to the one set that is above them.
            lowest, highest = n, 0
            for arc in range(first_out[v], first_out[v + 1]):
                if head[arc] < n:
                    lowest = min(lowest, set_of[head[arc]])
                    highest = max(highest, set_of[head[arc]])
            if lowest == highest and has(&distinct.sets[highest], region_of[v]):
                set_of[v] = highest
                continue
            make_single(&touched, region_of[v])
            for arc in range(first_out[v], first_out[v + 1]):
                if head[arc] < n:
                    unite(&touched, &distinct.sets[set_of[head[arc]]])
            set_of[v] = distinct.number_of(&touched)
    return numbers, distinct.as_bytes()


cdef inline void make_single(RegionSet* regions, i64 region) noexcept nogil:
    memset(regions, 0, sizeof(RegionSet))
    regions.words[region >> 6] = (<u64>1) << (region & 63)


cdef inline bint has(const RegionSet* regions, i64 region) noexcept nogil:
    return regions.words[region >> 6] >> (region & 63) & 1


cdef inline void unite(RegionSet* regions, const RegionSet* others) noexcept nogil:
    cdef i64 word
    for word in range(REGION_WORDS):
        regions.words[word] |= others.words[word]


@cython.final
cdef class DistinctSets:
    """A hash table that numbers up to `most` sets as they come. The empty set has the number 0."""

    cdef object memory
    cdef RegionSet* sets
    cdef i32[::1] slots
    cdef i64 count

    def __init__(self, i64 most):
        self.memory = np.zeros((most + 1) * sizeof(RegionSet), np.uint8)
        cdef u8[::1] memory = self.memory
        self.sets, self.count = <RegionSet*>&memory[0], 1
        self.slots = np.zeros(2 * most + 2, np.int32)

    def as_bytes(self):
        return self.memory[:self.count * sizeof(RegionSet)].copy()

    cdef inline i64 number_of(self, const RegionSet* regions) except -1 nogil:
        cdef u64 mixed = 0
        cdef i64 word, slot
        for word in range(REGION_WORDS):
            mixed = (mixed ^ mixed >> 29) * 31 + regions.words[word]
        slot = scramble(mixed) * self.slots.shape[0] >> 32
        while self.slots[slot]:
            if memcmp(&self.sets[self.slots[slot]], regions, sizeof(RegionSet)) == 0:
                return self.slots[slot]
            slot = slot + 1 if slot + 1 < self.slots.shape[0] else 0
        self.sets[self.count], self.slots[slot] = regions[0], self.count
        self.count += 1
        return self.slots[slot]
