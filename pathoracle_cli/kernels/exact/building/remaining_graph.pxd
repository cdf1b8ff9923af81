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
    i64 start
    i32 count
    i32 room

# A link from `tail` to `head` past a contracted vertex, whose links to those two it is made of.
cdef struct NewShortcut:
    double weight
    i32 tail
    i32 head
    i32 to_tail
    i32 to_head

cdef struct Shortcut:
    i32 to_tail
    i32 to_head
    i32 hops

cdef enum State:
    PRESENT
    CHOSEN
    GONE


@cython.final
cdef class RemainingGraph:
    cdef Link* links
    cdef Span* spans
    cdef Shortcut* shortcuts
    cdef u8[::1] state, touched
    cdef i32[::1] depth
    cdef i64 n, sides, arcs, link_count, link_capacity, shortcut_capacity
    cdef readonly i64 shortcut_count

    cdef make_spans(self, graph)
    cdef add_edges(self, graph)
    cdef add_arcs(self, graph)
    cdef int add_link(self, Span* span, Link link) except -1 nogil
    cdef int add_shortcut(self, NewShortcut shortcut) except -1 nogil


cdef inline Span* span_of(RemainingGraph graph, i64 v, int side) noexcept nogil:
    """A symmetric graph has one list for both sides."""
    return graph.spans + (v if graph.sides == 1 else 2 * v + side)


cdef inline i64 hops_of(RemainingGraph graph, i32 link_id) noexcept nogil:
    return 1 if link_id >> 1 < graph.arcs else graph.shortcuts[(link_id >> 1) - graph.arcs].hops
