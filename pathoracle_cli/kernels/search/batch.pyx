"""The loop over a batch of pairs: a router answers each, and a sink takes the answer."""

from libc.math cimport NAN, isnan

from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.search.places cimport Room, entrances_of
from pathoracle_cli.kernels.search.router cimport PATH, Request, Router
from pathoracle_cli.kernels.text.labels cimport UNKNOWN


cdef class Sink:
    """Takes answers, and never runs a query. One thread uses it at a time.

    `size` is about how many bytes it holds that have not been delivered. A fault is a pair without
    an answer. Unless the sink `stops_at_faults`, it takes one as an answer of NaN.
    """

    cdef int take(self, Answer* answer) except -1 nogil:
        raise NotImplementedError

    cdef void look_ahead(self, const i32* sources, const i32* targets, i64 count) noexcept nogil:
        """These pairs come next. A sink may prefetch for them; some may be no vertices."""


def answer_pairs(Router router, plan, pairs, i64 start, i64 stop, Sink sink, i64 full):
    """Answer the pairs from `start` on, and return where it stopped.

    That is at `stop`, or once the sink has `full` bytes, or at a fault if the sink stops there.
    Where the distances are known already, the router is asked only for paths.
    """
    cdef const i32[::1] sources = pairs.sources.ids, targets = pairs.targets.ids
    cdef const double[::1] known = pairs.distances
    cdef Request request = Request(plan.detail, plan.stretch)
    cdef bint is_known = known is not None, asks = request.detail == PATH or not is_known
    cdef i64 i = start, first_row = pairs.first_row
    cdef Answer answer
    sink.source_table, sink.target_table = pairs.sources.table, pairs.targets.table
    answer.path = &router.trail.path
    with nogil:
        while i < stop and sink.size < full:
            if sources[i] == UNKNOWN:   # the reader passed over this line as a comment
                i += 1
                continue
            answer.row, answer.source, answer.target = first_row + i, sources[i], targets[i]
            sink.look_ahead(&sources[i], &targets[i], stop - i)
            if min(answer.source, answer.target) < 0:
                answer.distance = answer.lower_bound = NAN
            else:
                if asks:
                    router.look_ahead(&sources[i], &targets[i], stop - i)
                    ask(router, request, sink, &answer)
                if is_known:
                    answer.distance = answer.lower_bound = known[i]
            if isnan(answer.distance) and sink.stops_at_faults:
                break
            sink.take(&answer)
            i += 1
    return i


def answer_vertices(Router router, plan, i64 u, i64 v, Sink sink):
    """The same for one pair of vertices, which is not worth a batch. Returns False for a fault."""
    cdef Request request = Request(plan.detail, plan.stretch)
    cdef Answer answer = Answer(0, u, v, NAN, NAN, &router.trail.path)
    with nogil:
        ask(router, request, sink, &answer)
    if isnan(answer.distance):
        return False
    sink.take(&answer)
    return True


cdef inline int ask(Router router, Request request, Sink sink, Answer* answer) except -1 nogil:
    cdef Room start, end
    if max(answer.source, answer.target) < router.graph.n:
        router.answer(answer.source, answer.target, request)
    else:
        router.answer_between(
            entrances_of(sink.source_table, answer.source, &start)[0],
            entrances_of(sink.target_table, answer.target, &end)[0],
            request,
        )
    answer.distance, answer.lower_bound = router.distance, router.lower_bound
    return 0


def each_with_each(const i32[::1] sources, const i32[::1] targets, i64 start, i64 stop):
    """The ids of the rows from `start` to `stop`, where each source has a row for each target."""
    # Unlike `zeroed`, a byte array gets the pages of the last batch again.
    columns = [memoryview(bytearray((stop - start) * sizeof(i32))).cast("i") for _ in range(2)]
    cdef i32[::1] row_sources = columns[0], row_targets = columns[1]
    cdef i64 row, i = start // targets.shape[0], j = start % targets.shape[0]
    for row in range(stop - start):
        row_sources[row], row_targets[row] = sources[i], targets[j]
        j += 1
        if j == targets.shape[0]:
            i, j = i + 1, 0
    return tuple(columns)
