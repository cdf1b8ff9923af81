"""The edges, and the parts of edges, that a place reaches within a radius."""

# A straight part of a street. Its longitudes lie around the centre's, also past the date line.
cdef struct Stroke:
    double x
    double y
    double to_x
    double to_y


cdef inline Stroke stroke_between(Position start, Position end, Position centre) noexcept nogil:
    cdef double x = centre.x + the_short_way(start.x - centre.x)
    return Stroke(x, start.y, x + the_short_way(end.x - start.x), end.y)


cdef inline Stroke stroke_of(const Outline* outline, i64 segment, Position centre) noexcept nogil:
    return stroke_between(point_of(outline, segment), point_of(outline, segment + 1), centre)


@cython.final
cdef class Incidence:
    """The darts that start at each vertex. Unlike its arcs, they include loops and closed ones."""

    cdef i32[::1] last_dart     # for each vertex, the last dart that starts there, plus 1
    cdef i32[::1] earlier       # for each dart, the one before it at its vertex, plus 1

    def __init__(self, StoredShapes shapes):
        cdef i64 dart, v
        self.last_dart = zeroed(shapes.graph.n, "i")
        self.earlier = zeroed(2 * shapes.edge_count, "i")
        for dart in range(2 * shapes.edge_count):
            v = at(shapes.end, dart)
            self.earlier[dart], self.last_dart[v] = self.last_dart[v], dart + 1


@cython.final
cdef class StreetsInReach:
    """Finds the streets that a place reaches or, inbound, that reach it. One serves one thread."""

    cdef OneToAll search
    cdef StoredDarts darts
    cdef StoredShapes shapes
    cdef Copies copies
    cdef Incidence incidence
    cdef Position centre
    cdef Stroke* strokes
    cdef i64 count, capacity
    cdef i64[::1] whole_in      # for each edge, the last of the searches that reached all of it
    cdef i64 searches

    def __init__(self, OneToAll search, StoredDarts darts, Incidence incidence):
        self.search, self.darts, self.incidence = search, darts, incidence
        self.shapes, self.copies = darts.shapes, darts.graph.copies
        self.whole_in = zeroed(self.shapes.edge_count, "q")

    def __dealloc__(self):
        free(self.strokes)

    cdef int find(self, PlaceTable table, i64 place, double radius) except -1 nogil:
        """Fill `strokes` with all that is in reach. That includes the place, at any radius."""
        cdef const Spot* spot = spot_of(table, place)
        cdef Room room
        cdef Entrances entrances = entrances_of(table, place, &room)[0]
        cdef i64 v
        self.count, self.searches = 0, self.searches + 1
        if spot == NULL:
            find_vertex(self.shapes, entrances.items[0].vertex, &self.centre)
        else:
            self.centre = spot.position
            self.add(stroke_between(self.centre, self.centre, self.centre))
            self.add_own_edge(spot, radius)
        self.search.start(entrances)
        v = self.search.settle_next(radius)
        while v != DONE:
            self.add_edges_at(v, radius - self.search.nodes[v].distance)
            v = self.search.settle_next(radius)
        return 0

    cdef int add_own_edge(self, const Spot* spot, double radius) except -1 nogil:
        cdef double share
        cdef int direction
        for direction in range(2):
            if spot.edge == NO_EDGE or spot.dart[direction] == NO_DART:
                continue
            share = share_within(radius, spot.weight[direction])
            if (direction == FORWARD) != self.search.inbound:
                self.add_part(spot.edge, spot.fraction, min(spot.fraction + share, 1.0))
            else:
                self.add_part(spot.edge, max(spot.fraction - share, 0.0), spot.fraction)
        return 0

    cdef int add_edges_at(self, i64 v, double left) except -1 nogil:
        """Add as much of each edge at v as `left`, the rest of the radius, reaches."""
        cdef i64 taken, dart = self.incidence.last_dart[original_of(self.copies, v)] - 1
        cdef double share, weight
        cdef Position vertex
        find_vertex(self.shapes, v, &vertex)
        self.add(stroke_between(vertex, vertex, self.centre))
        while dart >= 0:
            taken = dart ^ 1 if self.search.inbound else dart
            weight = INFINITY if has_whole(self, dart >> 1) else self.darts.weight_of(taken)
            if weight < INFINITY and self.may_take(v, taken):
                share = share_within(left, weight)
                if dart & 1 == FORWARD:
                    self.add_part(dart >> 1, 0, share)
                else:
                    self.add_part(dart >> 1, 1 - share, 1)
            dart = self.incidence.earlier[dart] - 1
        return 0

    cdef int may_take(self, i64 v, i64 dart) except -1 nogil:
        """Return whether the dart may leave the vertex or copy v or, inbound, arrives at v."""
        cdef i64 member, group = group_of(self.copies, v)
        if group == NO_GROUP:
            return True
        if self.search.inbound:
            return self.darts.arrival_of(dart) == v
        for member in range(at(self.copies.first, group) + 1, at(self.copies.first, group + 1)):
            if at(self.copies.member, member) == v:
                return self.darts.may_leave(member, dart)
        return True

    cdef int add_part(self, i64 edge, double low, double high) except -1 nogil:
        """Add the strokes of an edge between two fractions of its length."""
        cdef double length, total = 0, done = 0
        cdef Outline outline
        cdef Position start, end
        cdef Stroke stroke
        cdef i64 k
        open_outline(self.shapes, edge, &outline)
        if low == 0 and high == 1:
            self.whole_in[edge] = self.searches
            for k in range(outline.segments):
                self.add(stroke_of(&outline, k, self.centre))
            return 0
        for k in range(outline.segments):
            total += length_between(point_of(&outline, k), point_of(&outline, k + 1))
        for k in range(outline.segments):
            start, end = point_of(&outline, k), point_of(&outline, k + 1)
            length, stroke = length_between(start, end), stroke_between(start, end, self.centre)
            if length and done + length >= low * total and done <= high * total:
                self.add(cut(stroke, (low * total - done) / length, (high * total - done) / length))
            done += length
        return 0

    cdef inline int add(self, Stroke stroke) except -1 nogil:
        if self.count == self.capacity:
            self.strokes = <Stroke*>resize(self.strokes, (2 * self.count + 64) * sizeof(Stroke))
            self.capacity = 2 * self.count + 64
        self.strokes[self.count] = stroke
        self.count += 1
        return 0


cdef inline double share_within(double left, double weight) noexcept nogil:
    return 1 if left >= weight else left / weight


cdef inline Stroke cut(Stroke stroke, double low, double high) noexcept nogil:
    """Return the part of the stroke between two fractions of its length."""
    cdef double across = stroke.to_x - stroke.x, up = stroke.to_y - stroke.y
    low, high = max(low, 0.0), min(high, 1.0)
    return Stroke(
        stroke.x + low * across, stroke.y + low * up, stroke.x + high * across, stroke.y + high * up
    )


cdef inline bint has_whole(StreetsInReach streets, i64 edge) noexcept nogil:
    return streets.whole_in[edge] == streets.searches
