"""Encodes a forest as formats/index.md stores it. forests.pyx explains entries and parents."""


def encode_forest(forest, const i32[::1] new_id):
    """Return the forest's (landmark, distance, hop) columns, with vertex v in row new_id[v].

    A missing gateway becomes a repeat of the first, if the vertex has any.
    """
    cdef const i32[:, ::1] old_landmark = forest.landmark, parent = forest.parent
    cdef const double[:, ::1] old_distance = forest.distance
    cdef const u8[:, ::1] rank_of = ranks_by_landmark(old_landmark)
    cdef i64 v, i, entry, row, rank, following, step
    cdef u32 width = parent.shape[1]
    cdef int rank_bits = rank_bits_for(width)
    shape = forest.parent.shape
    columns = (
        np.full(shape, len(forest.landmarks), np.int32), np.zeros(shape), np.zeros(shape, np.uint32)
    )
    cdef i32[:, ::1] landmark = columns[0]
    cdef double[:, ::1] distance = columns[1]
    cdef u32[:, ::1] hop = columns[2]
    with nogil:
        for v in range(parent.shape[0]):
            if old_landmark[v, 0] == NONE:
                continue
            for i in range(width):
                entry, row, rank = 0 if old_landmark[v, i] == NONE else i, new_id[v], rank_of[v, i]
                landmark[row, rank] = old_landmark[v, entry]
                distance[row, rank] = old_distance[v, entry]
                if parent[v, entry] != NONE:
                    following = <u32>parent[v, entry] // width
                    step = new_id[following] - row
                    hop[row, rank] = (
                        (2 * step if step >= 0 else -2 * step - 1) << rank_bits
                        | rank_of[following, parent[v, entry] - following * width]
                    )
    return columns


def prefer_home_paths(graph, const i32[::1] new_id, tuple columns):
    """Make each hop go to the vertex numbered one higher or lower, where that is as short.

    Such hops take less room, and a leg has fewer runs. Sums must be strict.
    """
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    cdef const double[:] weight = graph.weight
    cdef const i32[:, ::1] landmark = columns[0]
    cdef const double[:, ::1] distance = columns[1]
    cdef u32[:, ::1] hop = columns[2]
    cdef double[::1] to_next = np.full(graph.n, np.inf)
    cdef i64 v, arc, i, j, width = landmark.shape[1]
    cdef int rank_bits = rank_bits_for(width)
    cdef u32 down = 1 << rank_bits, up = 2 << rank_bits
    with nogil:
        for v in range(new_id.shape[0]):
            for arc in range(first_out[v], first_out[v + 1]):
                if new_id[head[arc]] == new_id[v] + 1:
                    to_next[new_id[v]] = weight[arc]
        for v in range(new_id.shape[0] - 1):
            i = j = 0
            while i < width and j < width and to_next[v] < INFINITY:
                if landmark[v, i] == landmark[v + 1, j]:
                    if distance[v, i] == distance[v + 1, j] + to_next[v]:
                        hop[v, i] = up | j
                    if distance[v + 1, j] == distance[v, i] + to_next[v]:
                        hop[v + 1, j] = down | i
                i, j = (
                    i + (landmark[v, i] <= landmark[v + 1, j]),
                    j + (landmark[v, i] >= landmark[v + 1, j]),
                )


cdef ranks_by_landmark(const i32[:, ::1] landmark):
    """Rank each row by landmark, so that neighbours' rows are alike and compress well."""
    result = np.empty((landmark.shape[0], landmark.shape[1]), np.uint8)
    cdef u8[:, ::1] rank_of = result
    cdef i64 v, i, j
    cdef u32 rank
    with nogil:
        for v in range(landmark.shape[0]):
            for i in range(landmark.shape[1]):
                rank = 0
                for j in range(landmark.shape[1]):
                    # As an unsigned number, NONE is the highest.
                    rank += <u32>landmark[v, j] < <u32>landmark[v, i]
                rank_of[v, i] = i if landmark[v, i] == NONE else rank
    return result
