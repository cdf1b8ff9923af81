"""Notes what a plot needs of each answer, and passes the answer on to another sink."""

# A packed position has its latitude in this many lower bits, and its longitude above them.
LATITUDE_BITS = 31
cdef int latitude_bits = LATITUDE_BITS


@cython.final
cdef class PlotSink(Sink):
    """Passes answers to `own`, which makes the rows, and to any `edges`, which adds the paths up.

    While there is `room_for_routes`, `routes` gets each route's two names, distance and positions.
    """

    cdef readonly Sink own, edges
    cdef public list routes
    cdef public i64 room_for_routes
    cdef public bint notes_sources, notes_targets
    cdef StoredShapes shapes
    cdef Texts labels
    cdef Polyline line
    cdef List ends[2]
    cdef i64 answers

    def __init__(self, Sink own, Sink edges, fields):
        self.own, self.edges, self.routes = own, edges, []
        self.shapes, self.labels = fields.shapes, fields.labels

    def __dealloc__(self):
        free(self.line.points)
        free(self.ends[OUT].items)
        free(self.ends[IN].items)

    def hand_over(self):
        """Return, and forget, the count of answers and the positions of sources and of targets."""
        found = self.answers, as_bytes(self.ends[OUT]), as_bytes(self.ends[IN])
        self.size = self.answers = self.ends[OUT].count = self.ends[IN].count = 0
        return found

    cdef use_tables(self, PlaceTable source_table, PlaceTable target_table):
        Sink.use_tables(self, source_table, target_table)
        self.own.use_tables(source_table, target_table)

    cdef int take(self, Answer* answer) except -1 nogil:
        self.own.take(answer)
        if self.edges is not None:
            self.edges.take(answer)
        if not isnan(answer.distance):
            self.note(answer)
        self.size = self.own.size + (0 if self.edges is None else self.edges.size)
        return 0

    cdef inline int note(self, Answer* answer) except -1 nogil:
        self.answers += 1
        if self.notes_sources:
            add(&self.ends[OUT], position_of(self.shapes, self.source_table, answer.source))
        if self.notes_targets:
            add(&self.ends[IN], position_of(self.shapes, self.target_table, answer.target))
        if self.room_for_routes > 0:
            self.room_for_routes -= 1
            self.note_route(answer)
        return 0

    cdef int note_route(self, Answer* answer) except -1 with gil:
        cdef i64 i
        trace(self.shapes, &answer.route, &self.line)
        self.routes.append((
            self.name_of(self.source_table, answer.source),
            self.name_of(self.target_table, answer.target),
            answer.distance,
            [packed(self.line.points[i]) for i in range(self.line.count)],
        ))
        return 0

    cdef str name_of(self, PlaceTable table, i64 place):
        return self.labels.text_of([place])[0] if place < table.n else str(table.name(place))


def positions_of(StoredShapes shapes, places):
    """Return the packed positions of the known places of a list."""
    return [position_of(shapes, places.table, place) for place in places.ids if place >= 0]


cdef i64 position_of(StoredShapes shapes, PlaceTable table, i64 place) except -1 nogil:
    """Return the packed position of a point's spot, or of any other place's first vertex."""
    cdef Position position
    cdef Room room
    if spot_of(table, place) != NULL:
        return packed(spot_of(table, place).position)
    cdef Entrances* entrances = entrances_of(table, place, &room)
    if not entrances.count:
        with gil:
            raise ValueError("a place without a vertex has no position")
    find_vertex(shapes, entrances.items[0].vertex, &position)
    return packed(position)


cdef inline i64 packed(Position position) noexcept nogil:
    return position.x << latitude_bits | position.y


cdef bytes as_bytes(List numbers):
    return (<char*>numbers.items)[:numbers.count * sizeof(i64)] if numbers.count else b""
