"""Finds arcs, groups of close vertices and long chains in adjacency arrays."""

cdef enum:
    # How many vertices ahead a search prefetches their arcs.
    SEARCH_AHEAD = 4


def find_arcs(graph, const i32[::1] tails, const i32[::1] heads, const double[:] weights):
    """Return the number of each given arc in the graph, or -1 where it has none of that weight."""
    cdef ArcFinder finder = ArcFinder(graph)
    result = np.empty(tails.shape[0], np.int32)
    cdef i32[::1] found = result
    cdef i64 i
    with nogil:
        for i in range(tails.shape[0]):
            found[i] = finder.find(tails[i], heads[i], weights[i])
    return result


def reverse_arcs(graph):
    """Return each arc's reverse arc, or -1 where there is none of the same weight."""
    cdef ArcFinder finder = ArcFinder(graph)
    result = np.full(finder.head.shape[0], -1, np.int32)
    cdef i32[::1] reverse = result
    cdef i64 u, arc
    with nogil:
        for u in range(finder.first_out.shape[0] - 1):
            for arc in range(finder.first_out[u], finder.first_out[u + 1]):
                if finder.head[arc] > u:
                    reverse[arc] = finder.find(finder.head[arc], u, finder.weight[arc])
                    if reverse[arc] >= 0:
                        reverse[reverse[arc]] = arc
    return result


@cython.final
cdef class ArcFinder:
    def __init__(self, graph):
        self.first_out, self.head, self.weight = graph.first_out, graph.head, graph.weight

    cdef i64 find(self, i32 u, i32 v, double weight) except -2 nogil:
        """Return the arc from u to v, or -1 if there is none of that weight."""
        cdef i64 half, middle, low = self.first_out[u], count = self.first_out[u + 1] - low
        cdef i64 is_not_after
        while count > 1:
            half = count >> 1
            middle = low + half
            is_not_after = (self.weight[middle] < weight) | (
                (self.weight[middle] == weight) & (self.head[middle] <= v)
            )
            low, count = low + (half & -is_not_after), count - half
        return low if count and self.head[low] == v and self.weight[low] == weight else -1


def gather(graph, const i32[::1] seeds, const i32[::1] within, i64 size):
    """Cut the graph into connected groups of at most `size` vertices, by breadth-first search.

    Groups start at the `seeds` in turn, and stay inside one group of `within`.
    Return the vertices group by group, and each vertex's group.
    """
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    vertices, groups = np.empty(graph.n, np.int32), np.full(graph.n, -1, np.int32)
    cdef i32[::1] order = vertices, group = groups
    cdef i64 i, arc, scanned, full, placed = 0
    cdef i32 seed, v, count = 0
    with nogil:
        for i in range(seeds.shape[0]):
            seed = seeds[i]
            if group[seed] >= 0:
                continue
            scanned, full = placed, placed + size
            group[seed], order[placed] = count, seed
            placed += 1
            while scanned < placed < full:
                if scanned + 2 * SEARCH_AHEAD < placed:
                    prefetch(&first_out[order[scanned + 2 * SEARCH_AHEAD]])
                    prefetch(&head[0] + first_out[order[scanned + SEARCH_AHEAD]])
                for arc in range(first_out[order[scanned]], first_out[order[scanned] + 1]):
                    v = head[arc]
                    if group[v] < 0 and within[v] == within[seed] and placed < full:
                        group[v], order[placed] = count, v
                        placed += 1
                scanned += 1
            count += 1
    return vertices, groups


def longest_chains(graph):
    """Return, for each vertex of an acyclic graph, the most arcs of a path that ends there."""
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    cdef i64 n = graph.n
    result = np.zeros(n, np.int32)
    cdef i32[::1] length = result, ready = np.empty(n, np.int32)
    cdef i64[::1] waiting = np.bincount(graph.head, minlength=n)
    cdef i64 u, v, arc, done = 0, count = 0
    with nogil:
        for u in range(n):
            if not waiting[u]:
                ready[count], count = u, count + 1
        while done < count:
            u, done = ready[done], done + 1
            for arc in range(first_out[u], first_out[u + 1]):
                v = head[arc]
                length[v], waiting[v] = max(length[v], length[u] + 1), waiting[v] - 1
                if not waiting[v]:
                    ready[count], count = v, count + 1
    return result
