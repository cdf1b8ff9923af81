"""Matrices from an exact index with a table.

A source's rows of the table give its distance to each landmark. A cell is then the best of those
over the target's gateways. Buckets add the routes between near pairs, which pass no landmark.
"""

cdef enum:
    # This many sources go through the table together, so that a vector takes all their minima.
    LANES = 8
    # Vectors go through a whole row about this many times as fast as single reads of its entries.
    VECTOR_GAIN = 5

USES_VECTORS = has_vectors()


@cython.final
cdef class TableMatrix:
    """The gateways and buckets of some targets. Threads share it, and each brings its router."""

    cdef StoredHierarchy tables
    cdef Buckets buckets
    cdef i64 width
    cdef bint takes_whole_rows
    # The landmarks that are a gateway of any target, in ascending order.
    cdef List landmarks
    # Target j has the gateways from first_gateway[j] to first_gateway[j + 1]. The node of each is
    # its position among `landmarks`.
    cdef NodeDistances gateways
    cdef List first_gateway

    def __init__(self, ExactRouter router, targets):
        self.tables, self.width = router.tables, len(targets)
        self.buckets = Buckets(router, targets)
        self.list_gateways(targets.table, targets.ids)
        self.number_landmarks()
        self.takes_whole_rows = (
            USES_VECTORS
            and largest_whole(self.tables.table) < 2**31
            and VECTOR_GAIN * self.landmarks.count >= self.tables.landmarks
        )

    def __dealloc__(self):
        free(self.landmarks.items)
        free(self.gateways.items)
        free(self.first_gateway.items)

    def fill(self, ExactRouter router, sources, double[::1] out):
        """Write the cells of these sources to `out`, row by row."""
        cdef const i32[::1] ids = sources.ids
        cdef PlaceTable table = sources.table
        cdef MeetingNodes nodes = MeetingNodes(router)
        cdef GatewayMerger merger = GatewayMerger(self.tables, OUT)
        # to_landmarks[LANES * i + lane] is the distance from a source to the i-th of `landmarks`.
        cdef double[::1] to_landmarks = zeroed(LANES * self.landmarks.count + 1, "d")
        cdef double[::1] scratch = zeroed(self.tables.landmarks + 4, "d")
        cdef Room[LANES] room
        cdef Entrances[LANES] group
        cdef i64 i, lane, lanes, start = 0
        if not 0 < out.shape[0] == ids.shape[0] * self.width:
            raise ValueError("the matrix has another shape")
        with nogil:
            while start < ids.shape[0]:
                lanes = min(ids.shape[0] - start, LANES)
                for lane in range(lanes):
                    group[lane] = entrances_of(table, ids[start + lane], &room[lane])[0]
                    self.reach_landmarks(merger, group[lane], &scratch[0])
                    for i in range(self.landmarks.count):
                        to_landmarks[LANES * i + lane] = scratch[self.landmarks.items[i]]
                self.reach_targets(&to_landmarks[0], lanes, &out[start * self.width])
                for lane in range(lanes):
                    self.buckets.finish_row(nodes, group[lane], &out[(start + lane) * self.width])
                start += lanes

    cdef list_gateways(self, PlaceTable table, const i32[::1] targets):
        cdef GatewayMerger merger = GatewayMerger(self.tables, IN)
        cdef MergedGateway gateway
        cdef i64 i, j
        cdef Room room
        add(&self.first_gateway, 0)
        for j in range(self.width):
            for i in range(merger.merge(entrances_of(table, targets[j], &room)[0])):
                gateway = merger.merged[i]
                keep(&self.gateways, NodeDistance(gateway.leg, gateway.landmark, j))
            add(&self.first_gateway, self.gateways.count)

    cdef number_landmarks(self):
        """List the landmarks that are gateways, and have each gateway name its position there."""
        cdef i32[::1] is_gateway = zeroed(self.tables.landmarks, "i")
        cdef i32[::1] position = zeroed(self.tables.landmarks, "i")
        cdef i64 entry, landmark
        for entry in range(self.gateways.count):
            is_gateway[self.gateways.items[entry].node] = True
        for landmark in range(self.tables.landmarks):
            if is_gateway[landmark]:
                position[landmark] = self.landmarks.count
                add(&self.landmarks, landmark)
        for entry in range(self.gateways.count):
            self.gateways.items[entry].node = position[self.gateways.items[entry].node]

    cdef int reach_landmarks(
        self, GatewayMerger merger, Entrances source, double* from_source
    ) except -1 nogil:
        """Set from_source[a] to the distance to each a in `landmarks`, from the gateways' rows."""
        cdef ColumnView table = self.tables.table[0]
        cdef const i64* landmarks = self.landmarks.items
        cdef const u8* entries
        cdef i64 i, k, row, count = self.landmarks.count
        cdef double leg, between, no_path = self.tables.no_path
        for i in range(count):
            from_source[landmarks[i]] = INFINITY
        for k in range(merger.merge(source)):
            leg, row = merger.merged[k].leg, self.tables.landmarks * merger.merged[k].landmark
            need(self.tables.table, row, row + self.tables.landmarks)
            if self.takes_whole_rows:
                entries = table.data + row * table.width
                lower_by_row(from_source, entries, table.width, self.tables.landmarks, leg, no_path)
                continue
            for i in range(count):
                between = raw_number(&table, row + landmarks[i])
                # `no_path` is longer than any route, but not than a route and its costs.
                if between < no_path:
                    from_source[landmarks[i]] = min(leg + between, from_source[landmarks[i]])
        return 0

    cdef void reach_targets(
        self, const double* to_landmarks, i64 lanes, double* rows
    ) noexcept nogil:
        cdef double[LANES] best
        cdef double length
        cdef const double* to_gateway
        cdef i64 j, entry, lane
        for j in range(self.width):
            for lane in range(LANES):
                best[lane] = INFINITY
            for entry in range(self.first_gateway.items[j], self.first_gateway.items[j + 1]):
                to_gateway = to_landmarks + LANES * self.gateways.items[entry].node
                for lane in range(LANES):
                    length = to_gateway[lane] + self.gateways.items[entry].distance
                    best[lane] = length if length < best[lane] else best[lane]
            for lane in range(lanes):
                rows[lane * self.width + j] = best[lane]
