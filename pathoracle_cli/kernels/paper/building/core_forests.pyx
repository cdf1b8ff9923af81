"""Carries a forest from a core over to the whole graph. forests.pyx explains its arrays.

A vertex outside the core reaches every landmark by way of the links that it had when it was taken
out, so its gateways are the nearest among those of their heads. If all ties go to the lower
landmark, and sums are exact, then every vertex on a shortest path to a gateway has that one too.
"""


def extend_forest(core, tuple of_core):
    """Return the whole graph's (landmark, distance, parent), given those of the core's vertices."""
    shape = core.whole.n, of_core[0].shape[1]
    landmark, distance = np.full(shape, NONE, np.int32), np.full(shape, np.inf)
    # Until all rows are there, each entry has the next vertex in place of its parent.
    following = np.full(shape, NONE, np.int32)
    copy_from_core(core, of_core[0], of_core[1], of_core[2], landmark, distance, following)
    descend(core.taken_out, landmark, distance, following)
    find_parents(landmark, following)
    return landmark, distance, following


cdef copy_from_core(
    core, const i32[:, ::1] own_landmark, const double[:, ::1] own_distance,
    const i32[:, ::1] own_parent, i32[:, ::1] landmark, double[:, ::1] distance,
    i32[:, ::1] following,
):
    """Fill the rows of the core's vertices, each with its nearest gateway first."""
    cdef const i32[::1] first_out = core.graph.first_out, head = core.graph.head
    cdef const i32[::1] vertex = core.vertices, first_step = core.first_steps
    cdef i64 u, v, i, j, arc, rank, gateway
    cdef double leg
    cdef u32 width = landmark.shape[1]
    with nogil:
        for u in range(vertex.shape[0]):
            for i in range(width):
                if own_landmark[u, i] == NONE:
                    break
                v, rank, gateway, leg = vertex[u], 0, own_landmark[u, i], own_distance[u, i]
                for j in range(width):
                    rank += precedes(own_distance[u, j], own_landmark[u, j], leg, gateway)
                landmark[v, rank], distance[v, rank] = gateway, leg
                if own_parent[u, i] != NONE:
                    arc = arc_between(&first_out[0], &head[0], u, <u32>own_parent[u, i] // width)
                    following[v, rank] = first_step[arc]


cdef descend(taken_out, i32[:, ::1] landmark, double[:, ::1] distance, i32[:, ::1] following):
    """Fill the rows of the vertices that were taken out, the last one first."""
    cdef const i32[::1] vertex = taken_out.vertices, first_link = taken_out.first_link
    cdef const i32[::1] head = taken_out.head, first_step = taken_out.first_step
    cdef const double[::1] weight = taken_out.weight
    cdef i64 i, link, rank, v, width = landmark.shape[1]
    cdef GatewayRow row
    with nogil:
        for i in range(vertex.shape[0] - 1, -1, -1):
            v = vertex[i]
            row = GatewayRow(&landmark[v, 0], &distance[v, 0], &following[v, 0], width)
            for link in range(first_link[i], first_link[i + 1]):
                for rank in range(width):
                    if link == first_link[i]:
                        row.landmark[rank] = landmark[head[link], rank]
                        row.distance[rank] = distance[head[link], rank] + weight[link]
                        row.following[rank] = first_step[link]
                    elif not offer(
                        row,
                        landmark[head[link], rank],
                        distance[head[link], rank] + weight[link],
                        first_step[link],
                    ):
                        break


# The gateways of one vertex, the nearest first.
cdef struct GatewayRow:
    i32* landmark
    double* distance
    i32* following
    i64 width


cdef inline bint precedes(double distance, i32 landmark, double other, i32 rival) noexcept nogil:
    return (distance < other) | ((distance == other) & (landmark < rival))


cdef inline bint offer(GatewayRow row, i32 landmark, double distance, i32 following) noexcept nogil:
    """Put the gateway in the row if near enough. Return whether a farther one may yet be taken."""
    cdef i64 i, hole = row.width - 1
    if distance == INFINITY or not precedes(
        distance, landmark, row.distance[hole], row.landmark[hole]
    ):
        return False
    for i in range(row.width - 1):
        hole = i if row.landmark[i] == landmark else hole
    if distance >= row.distance[hole] and row.landmark[hole] == landmark:
        return True
    while hole and precedes(distance, landmark, row.distance[hole - 1], row.landmark[hole - 1]):
        row.landmark[hole], row.distance[hole] = row.landmark[hole - 1], row.distance[hole - 1]
        row.following[hole] = row.following[hole - 1]
        hole -= 1
    row.landmark[hole], row.distance[hole], row.following[hole] = landmark, distance, following
    return True


cdef find_parents(const i32[:, ::1] landmark, i32[:, ::1] following):
    cdef i64 v, w, i, rank, found, width = landmark.shape[1]
    with nogil:
        for v in range(landmark.shape[0]):
            for i in range(width):
                w = following[v, i]
                if w == NONE or landmark[v, i] == NONE:
                    following[v, i] = NONE
                    continue
                found = 0
                for rank in range(width):
                    found = rank if landmark[w, rank] == landmark[v, i] else found
                if unlikely(landmark[w, found] != landmark[v, i]):
                    stop_build(b"the next vertex on the way to a gateway lacks that gateway")
                following[v, i] = w * width + found


def vertices_stood_for(taken_out, i64 n):
    """Count, for each vertex, itself and all taken-out ones whose lightest links lead to it."""
    cdef const i32[::1] vertex = taken_out.vertices, first_link = taken_out.first_link
    cdef const i32[::1] head = taken_out.head
    cdef const double[::1] weight = taken_out.weight
    result = np.ones(n, np.int32)
    cdef i32[::1] count = result
    cdef i64 i, link, lightest
    with nogil:
        for i in range(vertex.shape[0]):
            lightest = first_link[i]
            for link in range(first_link[i] + 1, first_link[i + 1]):
                lightest = link if weight[link] < weight[lightest] else lightest
            if lightest < first_link[i + 1]:
                count[head[lightest]] += count[vertex[i]]
    return result
