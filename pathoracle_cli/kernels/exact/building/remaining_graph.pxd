cimport cython

from pathoracle_cli.kernels.base.common cimport i32, i64, u8

# An arc or a shortcut, as one of its ends sees it. `link_id` is twice its number, plus 1 if going
# from this end to `head` is going through it backwards. Shortcuts are numbered after the arcs.
cdef struct Link:
    double weight
    i32 head
    i32 link_id

# A vertex's list of links on one side, in the array of all links.
cdef struct Span:
    i32 start
    i32 count

cdef struct Vertex:
    i32 original        # its number in the graph
    i32 depth           # the most links of a path that leads up to it
    float importance
    u8 is_stale         # whether a neighbour has gone since it was rated
    u8 is_chosen

# The vertices that are left at the start of a round, numbered from 0 in their order.
cdef struct Stage:
    i64 n
    Vertex* vertices
    Span* spans
    Link* links

# A link from `tail` to `head` past a contracted vertex, whose links to those two it is made of.
cdef struct NewShortcut:
    double weight
    i32 tail
    i32 head
    i32 to_tail
    i32 to_head


@cython.final
cdef class RemainingGraph:
    cdef Stage now, next
    cdef i32[::1] next_number
    cdef i32* hops      # of each shortcut
    cdef i64 sides, arcs
    cdef readonly i64 shortcut_count

    cdef count_arcs(self, graph)
    cdef add_edges(self, graph, const i32[::1] reverse)
    cdef add_arcs(self, graph)
    cdef count_shortcuts(self, const NewShortcut[::1] shortcuts)
    cdef add_shortcuts(self, const NewShortcut[::1] shortcuts)
    cdef int make_room(self) except -1 nogil
    cdef inline int relink_side(self, i64 v, int side, i32* position) except -1 nogil


cdef inline Span* span_of(Stage* stage, i64 sides, i64 v, int side) noexcept nogil:
    """A symmetric graph has one list for both sides."""
    return stage.spans + (v if sides == 1 else 2 * v + side)


cdef inline Span links_of(RemainingGraph graph, i64 v, int side) noexcept nogil:
    return span_of(&graph.now, graph.sides, v, side)[0]


cdef inline i64 hops_of(RemainingGraph graph, i32 link_id) noexcept nogil:
    return 1 if link_id >> 1 < graph.arcs else graph.hops[(link_id >> 1) - graph.arcs]
