"""Branching events (§3): where a stored path leaves one home path for another."""


def find_events(const Node[::1] nodes, const u8[::1] used, const i32[::1] position):
    """Find where the path from a tree node to its root leaves a home path.

    Returns for each node the first event on its path, counted from 1, or 0 if there is none;
    and the nodes at which the events happen. A node without an arc runs along a home path.
    """
    first_events = np.zeros(nodes.shape[0], np.int32)
    event_nodes = np.empty(nodes.shape[0], np.int32)
    cdef i32[::1] first_event = first_events, event_node = event_nodes
    cdef i64 node, count = 0
    cdef i32 step, parent
    with nogil:
        for node in range(nodes.shape[0]):
            parent = nodes[node].parent
            if unlikely(used[node] and position[nodes[node].vertex] < 0):
                stop_build(b"a stored path passes a vertex that is on no home path")
            if used[node] and parent >= 0:
                step = position[nodes[node].vertex] - position[nodes[parent].vertex]
                if step == 1 or step == -1 or nodes[node].arc < 0:
                    first_event[node] = first_event[parent]
                else:
                    event_node[count] = node
                    count += 1
                    first_event[node] = count
    return first_events, event_nodes[:count].copy()
