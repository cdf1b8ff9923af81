"""Copies lists of links from one order of their vertices to another."""


def place_links(const i32[::1] vertices, tuple lists, const i32[::1] node, i64 n, target):
    """Put the lists of these vertices where `target` has room for them.

    `lists` is (counts, heads, weights, link ids), and head v becomes node[v]. In each list the
    links to nodes from n on, which are landmarks, come last. Otherwise they keep their order.
    """
    cdef const i32[::1] count = lists[0], old_head = lists[1], old_id = lists[3]
    cdef const double[::1] old_weight = lists[2]
    cdef const i32[::1] first_out = target.first_out
    cdef i32[::1] head = target.head, link_id = target.link_id
    cdef double[::1] weight = target.weight
    cdef i64 i, old, at, front, back, is_last, done = 0
    with nogil:
        for i in range(vertices.shape[0]):
            front, back = first_out[vertices[i]], first_out[vertices[i] + 1]
            for old in range(done, done + count[i]):
                back -= node[old_head[old]] >= n
            for old in range(done, done + count[i]):
                is_last = node[old_head[old]] >= n
                at = back if is_last else front
                head[at], link_id[at] = node[old_head[old]], old_id[old]
                weight[at] = old_weight[old]
                front, back = front + 1 - is_last, back + is_last
            done += count[i]
