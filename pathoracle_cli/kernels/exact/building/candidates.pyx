"""Chooses the vertices of a round of contraction. They are numbered as in the remaining graph."""

cdef enum:
    # Nearly all candidates are decided in this many passes. The others wait for the next round.
    PASSES = 3


def movable_vertices(RemainingGraph graph, i64 degree_product):
    """Return the vertices whose links in × links out are at most `degree_product`."""
    result = np.empty(graph.now.n + 1, np.int32)
    cdef i32[::1] found = result
    cdef i64 v, out, count = 0
    with nogil:
        for v in range(graph.now.n):
            found[count], out = v, links_of(graph, v, OUT).count
            count += out * links_of(graph, v, IN).count <= degree_product
    return result[:count]


def importance_of(RemainingGraph graph, const i32[::1] vertices):
    """Return the importance of each vertex, as it was when the vertex was last rated."""
    result = np.empty(vertices.shape[0], np.float32)
    cdef float[::1] importance = result
    cdef i64 i
    with nogil:
        for i in range(vertices.shape[0]):
            importance[i] = graph.now.vertices[vertices[i]].importance
    return result


def independent_set(RemainingGraph graph, const i32[::1] candidates, const float[::1] importance):
    """Return a mask of candidates of which no two are neighbours, preferring the less important."""
    result = np.zeros(candidates.shape[0], bool)
    cdef u8[::1] is_taken = result.view(np.uint8)
    # The importance of each candidate that is still undecided.
    cdef float[::1] rival = np.full(graph.now.n, np.inf, np.float32)
    cdef i32[::1] waiting = np.arange(candidates.shape[0], dtype=np.int32)
    cdef i64 i, v, _pass, still, count = candidates.shape[0]
    with nogil:
        for i in range(count):
            rival[candidates[i]] = importance[i]
        for _pass in range(PASSES):
            still = 0
            for i in range(count):
                v = candidates[waiting[i]]
                if rival[v] == INFINITY:
                    continue
                if is_least(graph, v, &rival[0]):
                    is_taken[waiting[i]] = True
                    rule_out_neighbours(graph, v, &rival[0])
                else:
                    waiting[still], still = waiting[i], still + 1
            count = still
    return result


cdef inline bint is_least(RemainingGraph graph, i64 v, const float* rival) noexcept nogil:
    cdef float least = INFINITY
    cdef i64 i, side
    cdef Span span
    for side in range(graph.sides):
        span = links_of(graph, v, side)
        for i in range(span.start, span.start + span.count):
            least = min(least, rival[graph.now.links[i].head])
    return rival[v] <= least


cdef inline void rule_out_neighbours(RemainingGraph graph, i64 v, float* rival) noexcept nogil:
    cdef i64 i, side
    cdef Span span
    for side in range(graph.sides):
        span = links_of(graph, v, side)
        for i in range(span.start, span.start + span.count):
            rival[graph.now.links[i].head] = INFINITY
