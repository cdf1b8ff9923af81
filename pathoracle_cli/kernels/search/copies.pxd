# A vertex has copies if it matters how a path arrived there (model/turns/copies.py). They have its
# label and some of its arcs. The vertex and its copies form a group, in which it comes first.


cdef enum:
    NO_GROUP = -1


@cython.final
cdef class Copies:
    cdef ColumnView* group
    cdef ColumnView* first
    cdef ColumnView* member
    cdef Entrance* entrances
    cdef object columns, memory
    cdef i64 n, count, group_count

    cdef int open_group(self, i64 group, Entrances* members) except -1 nogil


cdef inline i64 group_of(Copies copies, i64 v) except -2 nogil:
    return at(copies.group, v) - 1 if copies.group_count else NO_GROUP


cdef inline i64 original_of(Copies copies, i64 v) except -1 nogil:
    """Return the vertex of which v is a copy, or else v."""
    cdef i64 group = group_of(copies, v)
    return v if group == NO_GROUP else at(copies.member, at(copies.first, group))
