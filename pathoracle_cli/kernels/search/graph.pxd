# Vertex v has the arcs first[v] to first[v + 1]. Against the direction of travel, an arc's head
# is where it comes from.
cdef struct Arcs:
    ColumnView* first
    ColumnView* head
    ColumnView* weight


@cython.final
cdef class StoredGraph:
    cdef Arcs out, into
    cdef ColumnView* component
    cdef readonly Copies copies
    cdef i64 n, largest_component
    cdef bint directed, weighted
    cdef double heaviest, rounding
    cdef readonly double scale
    cdef object columns, reversal

    cdef Arcs side(self, int side) except *
    cdef reverse(self)
    cdef i64 find_arc(self, i64 u, i64 v) except -1 nogil
    cdef double edge_weight(self, i64 u, i64 v) except -1 nogil


cdef inline double weight_of(StoredGraph graph, i64 arc) except -1 nogil:
    return number_at(graph.out.weight, arc) if graph.weighted else 1


cdef inline bint adds_like_a_weight(StoredGraph graph, double cost) noexcept nogil:
    """Return whether a cost keeps exact sums exact: it is whole and no heavier than an arc."""
    cdef bint has_room = adds_exactly((graph.n + 2) * graph.heaviest)
    return cost == 0 or (has_room and cost <= graph.heaviest and cost == <i64>cost)


cdef inline int share_component(StoredGraph graph, i64 u, i64 v) except -1 nogil:
    return max(u, v) < graph.largest_component or at(graph.component, u) == at(graph.component, v)


cdef inline double at_least(StoredGraph graph, double whole, double part) noexcept nogil:
    """Return whole - part, less what rounding may have added to it."""
    return whole - part - graph.rounding * (whole + part)
