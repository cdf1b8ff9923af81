"""The components of a graph: weak ones by union-find, and strong ones by Tarjan's algorithm.

SciPy has them too, but importing it takes as long as a fifth of the build of a city.
"""

cdef enum:
    NO_COMPONENT = -1


def weak_components(graph):
    """Return each vertex's component. Components are numbered in order of their first vertices."""
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    result = np.arange(graph.n, dtype=np.int32)
    # A vertex's parent is a lower one of its component, or the vertex itself if it is the first.
    cdef i32[::1] parent = result
    cdef i64 u, arc, own, other, count = 0
    cdef bint directed = graph.directed
    with nogil:
        for u in range(parent.shape[0]):
            own = first_of_component(&parent[0], u)
            for arc in range(first_out[u], first_out[u + 1]):
                if directed or head[arc] < u:
                    other = first_of_component(&parent[0], head[arc])
                    parent[max(own, other)] = min(own, other)
                    own = min(own, other)
        for u in range(parent.shape[0]):
            if parent[u] == u:
                parent[u], count = count, count + 1
            else:
                parent[u] = parent[parent[u]]
    return result


cdef inline i64 first_of_component(i32* parent, i64 v) noexcept nogil:
    while parent[v] != v:
        parent[v] = parent[parent[v]]
        v = parent[v]
    return v


def strong_components(graph):
    """Return each vertex's strong component. An arc between two leads to the lower number."""
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    result = np.full(graph.n, NO_COMPONENT, np.int32)
    cdef i32[::1] component = result, next_arc = graph.first_out.copy()
    # The vertices that have been reached and have no component yet are on `stack`. For each, `low`
    # is the lowest position there that it is known to reach.
    cdef i32[::1] low = np.full(graph.n, NO_COMPONENT, np.int32)
    cdef i32[::1] stack = np.empty(graph.n, np.int32), path = np.empty(graph.n, np.int32)
    cdef i64 root, u, v, stacked = 0, depth, count = 0
    with nogil:
        for root in range(component.shape[0]):
            if low[root] != NO_COMPONENT:
                continue
            path[0], stack[0], low[root], depth, stacked = root, root, 0, 1, 1
            while depth:
                u = path[depth - 1]
                if next_arc[u] < first_out[u + 1]:
                    v = head[next_arc[u]]
                    if low[v] == NO_COMPONENT:      # the arc is looked at again once v is done
                        path[depth], stack[stacked], low[v] = v, v, stacked
                        depth, stacked = depth + 1, stacked + 1
                        continue
                    if component[v] == NO_COMPONENT:
                        low[u] = min(low[u], low[v])
                    next_arc[u] += 1
                    continue
                depth -= 1
                if stack[low[u]] == u:
                    while stacked > low[u]:
                        stacked -= 1
                        component[stack[stacked]] = count
                    count += 1
    return result
