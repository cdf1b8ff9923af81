"""The places that the searches from many centres all look for."""


@cython.final
cdef class Destinations:
    """The distinct places of a list that searches look for. Read-only, and shared by threads."""

    def __init__(self, PlaceTable table, const i32[::1] ids):
        """Take the places with these ids as destinations, or every vertex if `ids` is None."""
        cdef i64 i
        self.table, self.is_everyone = table, ids is None
        if self.is_everyone:
            self.count = table.n - table.copies.count
            return
        self.ids, self.number = zeroed(ids.shape[0], "i"), zeroed(table.n + table.count, "i")
        for i in range(ids.shape[0]):
            if ids[i] >= 0 and not self.number[ids[i]]:
                self.ids[self.count] = ids[i]
                self.count += 1
                self.number[ids[i]] = self.count
        if table.count:
            self.link_entrances()
        if table.point_count:
            self.by_edge = SpotsByEdge(table, self.ids[:self.count])

    def __dealloc__(self):
        free(self.arcs)

    cdef link_entrances(self):
        """Add an arc to each place from each of its entrances, so that searches reach places."""
        cdef PlaceTable table = self.table
        cdef i64 k, i, v
        self.last_arc = zeroed(table.n, "i")
        self.arcs = <PlaceArc*>resize(NULL, (table.entrance_count + 1) * sizeof(PlaceArc))
        for k in range(table.count):
            for i in range(table.first.items[k], table.first.items[k + 1]):
                v = table.entrances[i].vertex
                self.arcs[i + 1] = PlaceArc(
                    cost=table.entrances[i].cost, place=table.n + k, earlier=self.last_arc[v]
                )
                self.last_arc[v] = i + 1


@cython.final
cdef class SeenVertices:
    """A filter that drops repeated vertices from a stream of places."""

    cdef u8[::1] is_seen

    def __init__(self, i64 n):
        self.is_seen = zeroed(n, "B")

    def only_new(self, const i32[::1] ids):
        result = zeroed(ids.shape[0], "i")
        cdef i32[::1] kept = result
        cdef i64 i, count = 0
        for i in range(ids.shape[0]):
            if ids[i] < self.is_seen.shape[0]:
                if self.is_seen[ids[i]]:
                    continue
                self.is_seen[ids[i]] = True
            kept[count] = ids[i]
            count += 1
        return result[:count]
