"""The loop over a batch of pairs: a router answers each, and a sink takes the answer."""

cdef enum:
    # A router is told of the places that come this many pairs ahead, so that it can prefetch.
    LATER = 4
    SOON = 2


cdef class Sink:
    """A receiver of answers, which never runs a query. One thread uses it at a time.

    `size` is about how many bytes it holds that have not been delivered. A pair without an answer
    is a row error. Unless the sink `stops_at_errors`, it takes such a pair as an answer of NaN.
    """

    cdef use_tables(self, PlaceTable source_table, PlaceTable target_table):
        self.source_table, self.target_table = source_table, target_table

    cdef int take(self, Answer* answer) except -1 nogil:
        raise NotImplementedError

    cdef void look_ahead(self, const i32* sources, const i32* targets, i64 count) noexcept nogil:
        """Let the sink prefetch for the pairs that come next. Some ids may not be vertices."""


def answer_pairs(Router router, plan, pairs, i64 start, i64 stop, Sink sink, i64 full):
    """Answer the pairs from `start` on, and return the index of the first that is left.

    The loop ends at `stop`, once the sink has `full` bytes, or at an error if the sink stops there.
    Where the distances are known already, the router is asked only for paths.
    """
    cdef const i32[::1] sources = pairs.sources.ids, targets = pairs.targets.ids
    cdef const double[::1] known = pairs.distances, amounts = pairs.amounts
    cdef Request request = Request(plan.detail, plan.stretch)
    cdef bint is_known = known is not None, asks = request.detail == PATH or not is_known
    cdef i64 i = start, first_row = pairs.first_row
    cdef bint has_amounts = amounts is not None
    cdef bint has_tables = pairs.sources.table.count or pairs.targets.table.count
    cdef Answer answer
    sink.use_tables(pairs.sources.table, pairs.targets.table)
    with nogil:
        while i < stop and sink.size < full:
            if sources[i] == UNKNOWN:   # the reader passed over this line as a comment
                i += 1
                continue
            answer.row, answer.source, answer.target = first_row + i, sources[i], targets[i]
            answer.amount = amounts[i] if has_amounts else 1
            answer.route = route_along(&router.trail.path)
            sink.look_ahead(&sources[i], &targets[i], stop - i)
            if min(answer.source, answer.target) < 0:
                answer.distance = answer.lower_bound = NAN
            else:
                if asks:
                    router.look_ahead(&sources[i], &targets[i], stop - i, request)
                    if has_tables and stop - i > LATER:
                        look_ahead_in(sink.source_table, &sources[i], OUT, router)
                        look_ahead_in(sink.target_table, &targets[i], IN, router)
                    ask(router, request, sink, &answer)
                if is_known:
                    answer.distance = answer.lower_bound = known[i]
            if isnan(answer.distance) and sink.stops_at_errors:
                break
            sink.take(&answer)
            i += 1
    return i


def answer_vertices(Router router, plan, i64 u, i64 v, Sink sink):
    """Answer one pair of vertices without the cost of a batch. Return whether it has an answer."""
    cdef Request request = Request(plan.detail, plan.stretch)
    cdef Answer answer = Answer(0, u, v, NAN, NAN, 1, route_along(&router.trail.path))
    with nogil:
        ask(router, request, sink, &answer)
    if isnan(answer.distance):
        return False
    sink.take(&answer)
    return True


cdef inline void look_ahead_in(
    PlaceTable table, const i32* places, int side, Router router
) noexcept nogil:
    cdef i64 later = places[LATER] - table.n, soon = places[SOON] - table.n
    if min(later, soon) >= 0:
        router.look_ahead_to(side, entrances_in(table, later), entrances_in(table, soon))


cdef inline int ask(Router router, Request request, Sink sink, Answer* answer) except -1 nogil:
    if max(answer.source, answer.target) >= router.graph.n:
        return ask_between_places(router, request, sink, answer)
    router.answer(answer.source, answer.target, request)
    answer.distance, answer.lower_bound = router.distance, router.lower_bound
    return 0


cdef int ask_between_places(
    Router router, Request request, Sink sink, Answer* answer
) except -1 nogil:
    cdef Room start, end
    cdef Entrances source = entrances_of(sink.source_table, answer.source, &start)[0]
    cdef Entrances target = entrances_of(sink.target_table, answer.target, &end)[0]
    answer.route.source = spot_of(sink.source_table, answer.source)
    answer.route.target = spot_of(sink.target_table, answer.target)
    router.answer_places(
        Ending(answer.source, answer.route.source != NULL, source),
        Ending(answer.target, answer.route.target != NULL, target),
        request,
    )
    answer.distance, answer.lower_bound = router.distance, router.lower_bound
    if stays_on_edge(sink.source_table, answer):
        return router.trail.begin()
    if request.detail == PATH and answer.route.path.count:
        add_parts(sink, answer)
    return 0


cdef inline bint stays_on_edge(PlaceTable table, Answer* answer) noexcept nogil:
    """Return whether two spots on one edge are best joined along it. If so, update the answer."""
    cdef FullRoute* route = &answer.route
    cdef Part part
    cdef double distance
    if route.source == NULL or route.target == NULL:
        return False
    if route.source.edge == NO_EDGE or route.source.edge != route.target.edge:
        return False
    distance = join_along_edge(route.source, route.target, table.rounding, &part)
    distance /= table.graph.scale
    if not (distance <= answer.distance and distance < INFINITY):
        return False
    answer.distance, answer.lower_bound = distance, min(distance, answer.lower_bound)
    route.first = part
    return True


cdef inline void add_parts(Sink sink, Answer* answer) noexcept nogil:
    """Add to the route the parts of edges between its spots and the two ends of its path."""
    cdef FullRoute* route = &answer.route
    cdef i64 first = route.path.runs[0].first, last = route.path.runs[route.path.count - 1].last
    cdef int direction
    if route.source != NULL and route.source.edge != NO_EDGE:
        direction = sink.source_table.direction_by(answer.source, first)
        route.first = part_after(route.source, direction)
    if route.target != NULL and route.target.edge != NO_EDGE:
        direction = sink.target_table.direction_by(answer.target, last)
        route.last = part_before(route.target, direction)


def each_with_each(const i32[::1] sources, const i32[::1] targets, i64 start, i64 stop):
    """Return the source and target ids of rows `start` to `stop` of all source-target pairs."""
    # Unlike `zeroed`, a bytearray reuses the pages of the last batch.
    columns = [memoryview(bytearray((stop - start) * sizeof(i32))).cast("i") for _ in range(2)]
    cdef i32[::1] row_sources = columns[0], row_targets = columns[1]
    cdef i64 row, i = start // targets.shape[0], j = start % targets.shape[0]
    for row in range(stop - start):
        row_sources[row], row_targets[row] = sources[i], targets[j]
        j += 1
        if j == targets.shape[0]:
            i, j = i + 1, 0
    return tuple(columns)
