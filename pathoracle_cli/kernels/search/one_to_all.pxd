cdef enum:
    DONE = -2
    REACHED_BEFORE = -1

# A vertex or a destination, by its id, as the search has reached it. After these nodes comes one
# for each group of copies, which repeats the node of the group's nearest member.
cdef struct TreeNode:
    double distance
    i32 parent      # -1 where the search started
    i32 is_reached


@cython.final
cdef class OneToAll:
    cdef StoredGraph graph
    cdef Arcs arcs
    cdef bint inbound
    cdef Destinations destinations
    cdef object memory
    cdef TreeNode* nodes
    cdef i64 first_group_node
    cdef List reached
    cdef Queue queue
    # Where sums may be rounded, each node has a residual too, and `heap` serves as the queue.
    cdef bint has_residuals
    cdef double[::1] residuals
    cdef RankedHeap heap

    cdef int start(self, Entrances centre) except -1 nogil
    cdef i64 settle_next(self, double radius) except -1 nogil
    cdef inline i64 node_of(self, i64 place) except -1 nogil
    cdef i64 reach_group(self, i64 group, i64 member) except -2 nogil
    cdef inline i64 take_nearest(self, double radius) except -1 nogil
    cdef i64 take_nearest_sum(self, double radius) except -1 nogil
    cdef inline int follow_arcs(self, i64 u) except -1 nogil
    cdef int enter_places(self, i64 u) except -1 nogil
    cdef inline int offer(self, i64 node, Sum base, double weight, i64 parent) except -1 nogil
    cdef int offer_sum(self, i64 node, Sum distance, i64 parent) except -1 nogil


cdef inline i64 place_reached(OneToAll search, i64 node) except -2 nogil:
    """Return a settled node's place, or REACHED_BEFORE if a copy was nearer. Call once per node."""
    cdef i64 group = group_of(search.graph.copies, node) if node < search.graph.n else NO_GROUP
    return node if group == NO_GROUP else search.reach_group(group, node)


cdef inline Sum distance_to(OneToAll search, i64 node) noexcept nogil:
    return Sum(search.nodes[node].distance, search.residuals[node] if search.has_residuals else 0)
