"""Makes adjacency arrays. A vertex's arcs are sorted by (weight, head), so a search may stop early.

Beside its input and its result, each function needs room only for the arcs of one vertex.
"""

cdef enum:
    # Runs of this many arcs are sorted by insertion, and then merged.
    RUN = 16
    # How many edges or vertices ahead memory is prefetched.
    LINKING_AHEAD = 16

# An item to sort. A weight can be its key: non-negative doubles have the order of their bits.
cdef struct Keyed:
    u64 key
    u64 other


@cython.final
cdef class ArcSorter:
    """A buffer for sorting one vertex's arcs, with the head or the weight as the key."""

    cdef object memory
    cdef Keyed* arcs
    cdef Keyed* spare

    def __init__(self, i64 most):
        cdef u64[:, ::1] memory = np.empty((2, 2 * most + 2), np.uint64)
        self.memory, self.arcs, self.spare = memory, <Keyed*>&memory[0, 0], <Keyed*>&memory[1, 0]

    cdef inline void sort(self, i64 start, i64 stop) noexcept nogil:
        """Sort the arcs from `start` up to `stop` by key. Equal keys keep their order."""
        cdef Keyed* source = self.arcs + start
        cdef Keyed* target = self.spare
        cdef i64 i, count = stop - start, run = RUN
        for i in range((count + RUN - 1) // RUN):
            insertion_sort(source + RUN * i, min(count - RUN * i, RUN))
        while run < count:
            i = 0
            while i < count:
                merge(source + i, min(run, count - i), min(2 * run, count - i), target + i)
                i += 2 * run
            source, target, run = target, source, 2 * run
        if source == self.spare:
            memcpy(target, source, count * sizeof(Keyed))


cdef inline void insertion_sort(Keyed* items, i64 count) noexcept nogil:
    cdef i64 i, hole
    cdef Keyed item
    for i in range(1, count):
        item, hole = items[i], i
        while hole and item.key < items[hole - 1].key:
            items[hole] = items[hole - 1]
            hole -= 1
        items[hole] = item


cdef inline void merge(const Keyed* items, i64 middle, i64 stop, Keyed* out) noexcept nogil:
    """Merge two sorted halves into `out`. Which half is next is too random for a branch."""
    cdef i64 left = 0, right = middle, done = 0, takes_right
    while left < middle and right < stop:
        takes_right = items[right].key < items[left].key
        out[done] = items[left + ((right - left) & -takes_right)]
        left, right, done = left + 1 - takes_right, right + takes_right, done + 1
    memcpy(out + done, items + left, (middle - left) * sizeof(Keyed))
    memcpy(out + done + middle - left, items + right, (stop - right) * sizeof(Keyed))


cdef inline u64 bits_of(double weight) noexcept nogil:
    cdef u64 bits = 0
    weight += 0.0   # turns -0 into 0
    memcpy(&bits, &weight, 8)
    return bits


def link(i64 n, const i32[::1] tails, const i32[::1] heads, weights, bint directed):
    """Turn edges into (first_out, head, weight), without loops or parallel edges.

    Two counts follow: the edges given in both directions, and those whose two weights differ.
    """
    first_out = count_arcs(n, tails, heads, directed)
    head = np.empty(first_out[n + 1], np.int32)
    weight = None if are_all_one(weights) else np.empty(len(head))
    scatter_arcs(tails, heads, weights, directed, first_out[1:], head, weight)
    first_out = first_out[:n + 1]
    mutual, uneven = merge_arcs(first_out, head, weight)
    head.resize(first_out[n], refcheck=False)
    if weight is not None:
        weight.resize(len(head), refcheck=False)
    return first_out, head, ones(len(head)) if weight is None else weight, mutual // 2, uneven // 2


cdef count_arcs(i64 n, const i32[::1] tails, const i32[::1] heads, bint directed):
    """Return an array whose entry v + 1 is where the arcs of vertex v start."""
    result = np.zeros(n + 2, np.int32)
    cdef i32[::1] count = result[2:]
    cdef i64 i
    with nogil:
        for i in range(tails.shape[0]):
            if tails[i] != heads[i]:
                count[tails[i]] += 1
                count[heads[i]] += not directed
    return np.cumsum(result, out=result)


cdef scatter_arcs(
    const i32[::1] tails, const i32[::1] heads, const double[:] weights, bint directed,
    i32[::1] next_arc, i32[::1] head, double[::1] weight,
):
    """Group the arcs by tail. Store 2 * head, plus 1 if the input has the arc the other way."""
    cdef i64 i, u, v, later, count = tails.shape[0]
    cdef bint weighted = weight is not None
    if not head.shape[0]:
        return
    with nogil:
        for i in range(count):
            later = min(i + 2 * LINKING_AHEAD, count - 1)
            prefetch(&next_arc[tails[later]])
            prefetch(&next_arc[heads[later]])
            later = min(i + LINKING_AHEAD, count - 1)
            prefetch(&head[0] + next_arc[tails[later]])
            prefetch(&head[0] + next_arc[heads[later]])
            u, v = tails[i], heads[i]
            if u == v:
                continue
            head[next_arc[u]] = 2 * v
            if weighted:
                weight[next_arc[u]] = weights[i]
            next_arc[u] += 1
            if not directed:
                head[next_arc[v]] = 2 * u + 1
                if weighted:
                    weight[next_arc[v]] = weights[i]
                next_arc[v] += 1


cdef merge_arcs(i32[::1] first_out, i32[::1] head, double[::1] weight):
    """Keep the lightest arc to each head among those that `scatter_arcs` wrote, and sort them."""
    cdef ArcSorter sorter = ArcSorter(np.diff(first_out).max(initial=0))
    cdef i64 u, i, count, distinct, start = 0, kept = 0
    cdef i64[2] mutual = [0, 0]
    cdef bint weighted = weight is not None
    with nogil:
        for u in range(first_out.shape[0] - 1):
            count = first_out[u + 1] - start
            for i in range(count):
                sorter.arcs[i].key = head[start + i]
                sorter.arcs[i].other = bits_of(weight[start + i]) if weighted else 0
            sorter.sort(0, count)
            distinct = keep_lightest(sorter.arcs, count, mutual)
            if weighted:
                sorter.sort(0, distinct)
            for i in range(distinct):
                head[kept + i] = sorter.arcs[i].other
                if weighted:
                    memcpy(&weight[kept + i], &sorter.arcs[i].key, 8)
            start, kept = start + count, kept + distinct
            first_out[u + 1] = kept
    return mutual[0], mutual[1]


cdef inline i64 keep_lightest(Keyed* arcs, i64 count, i64* mutual) noexcept nogil:
    """Keep the lightest arc to each head, with its weight as its key, and return how many remain.

    The arcs must be sorted by head. mutual[0] counts the heads that are given in both directions,
    and mutual[1] those whose two weights differ.
    """
    cdef u64[2] lightest
    cdef u64 v, none = ~(<u64>0)
    cdef i64 i = 0, kept = 0
    while i < count:
        v, lightest[0], lightest[1] = arcs[i].key >> 1, none, none
        while i < count and arcs[i].key >> 1 == v:
            lightest[arcs[i].key & 1] = min(lightest[arcs[i].key & 1], arcs[i].other)
            i += 1
        if max(lightest[0], lightest[1]) != none:
            mutual[0] += 1
            mutual[1] += lightest[0] != lightest[1]
        arcs[kept] = Keyed(min(lightest[0], lightest[1]), v)
        kept += 1
    return kept


def renumber(graph, const i32[::1] new_id):
    """Return the (first_out, head, weight) of the graph in which v is called new_id[v]."""
    cdef const i32[::1] old_first = graph.first_out, old_head = graph.head
    cdef const double[:] old_weight = graph.weight
    cdef bint weighted = not graph.unit_weights
    first_out, degree = np.zeros(graph.n + 1, np.int32), graph.degree
    first_out[1:][new_id] = degree
    np.cumsum(first_out, out=first_out)
    heads = np.empty(old_head.shape[0], np.int32)
    weights = np.empty(len(heads)) if weighted else ones(len(heads))
    cdef const i32[::1] first = first_out
    cdef i32[::1] head = heads
    cdef double[::1] weight = weights if weighted else None
    cdef ArcSorter sorter = ArcSorter(degree.max(initial=0))
    cdef i64 u, i, start, old, count, equal_from
    with nogil:
        for u in range(new_id.shape[0]):
            prefetch(&first[new_id[min(u + LINKING_AHEAD, new_id.shape[0] - 1)]])
            start, old, count = first[new_id[u]], old_first[u], old_first[u + 1] - old_first[u]
            equal_from = 0
            for i in range(count):
                sorter.arcs[i].key = new_id[old_head[old + i]]
            if weighted:
                for i in range(count):
                    weight[start + i] = old_weight[old + i]
                    if old_weight[old + i] != old_weight[old + equal_from]:
                        sorter.sort(equal_from, i)
                        equal_from = i
            sorter.sort(equal_from, count)
            for i in range(count):
                head[start + i] = sorter.arcs[i].key
    return first_out, heads, weights
