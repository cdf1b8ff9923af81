"""Finds the points of a list that share an edge. A search joins points only through a vertex."""


cdef int by_edge(const void* left, const void* right) noexcept nogil:
    return (<const ListedSpot*>left).edge - (<const ListedSpot*>right).edge


@cython.final
cdef class SpotsByEdge:
    """The spots of a list, sorted by edge. Read-only, and shared by all threads."""

    def __init__(self, PlaceTable table, const i32[::1] ids):
        cdef const Spot* spot
        cdef i64 i
        self.table, self.width = table, ids.shape[0]
        self.listed = <ListedSpot*>resize(NULL, (self.width + 1) * sizeof(ListedSpot))
        for i in range(self.width):
            spot = spot_of(table, ids[i])
            if spot != NULL and spot.edge != NO_EDGE:
                self.listed[self.count] = ListedSpot(spot, spot.edge, i)
                self.count += 1
        qsort(self.listed, self.count, sizeof(ListedSpot), by_edge)
        self.listed[self.count] = ListedSpot(NULL, NO_EDGE, 0)

    def __dealloc__(self):
        free(self.listed)

    def shorten(self, sources, double[::1] cells):
        """Lower each cell from these sources to the list where their common edge is shorter."""
        cdef const i32[::1] ids = sources.ids
        cdef PlaceTable table = sources.table
        cdef const ListedSpot* target
        cdef const Spot* source
        cdef Part part
        cdef double cost
        cdef i64 i, cell
        for i in range(ids.shape[0]):
            source = spot_of(table, ids[i])
            if source == NULL or source.edge == NO_EDGE:
                continue
            target = self.first_on(source.edge)
            while target.edge == source.edge:
                cost = join_along_edge(source, target.spot, table.rounding, &part)
                cell = i * self.width + target.position
                cells[cell] = min(cells[cell], cost / table.graph.scale)
                target += 1

    cdef const ListedSpot* first_on(self, i64 edge) noexcept nogil:
        """Return the first spot on the edge or, if there is none, an entry with another edge."""
        cdef i64 middle, low = 0, high = self.count
        while low < high:
            middle = (low + high) // 2
            if self.listed[middle].edge < edge:
                low = middle + 1
            else:
                high = middle
        return self.listed + low
