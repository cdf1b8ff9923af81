# The exact oracle, as a query reads it. formats/index.md has each column.

cimport cython

from pathoracle_cli.kernels.base.columns cimport ColumnView, at, need
from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.search.graph cimport Arcs, StoredGraph

# For each owner, some landmarks in ascending order: a vertex's gateways, or a landmark's hubs.
cdef struct Lists:
    ColumnView* first
    ColumnView* landmark
    ColumnView* distance
    ColumnView* slot         # which of the owner's arcs leads there

cdef struct Range:
    i64 start
    i64 stop

# Node v < n is a vertex, whose arcs lead up. Node n + a is the landmark a.
cdef struct Side:
    Arcs arcs
    i64 first_link      # among the links of both sides, arc i is first_link + i
    Lists lists
    ColumnView* region_set
    ColumnView* regions


@cython.final
cdef class StoredHierarchy:
    cdef StoredGraph graph
    cdef object facts
    cdef Side sides[2]
    cdef ColumnView* vertex
    cdef ColumnView* first_step
    cdef ColumnView* step
    cdef ColumnView* jump
    cdef ColumnView* table
    cdef ColumnView* table_slot
    cdef i64 n, landmarks, jumps
    cdef double no_path, heaviest
    cdef bint has_loops


cdef inline int open_list(Lists* lists, i64 owner, Range* found) except -1 nogil:
    """The owner's entries, whose landmarks and distances are then safe to read."""
    found.start, found.stop = at(lists.first, owner), at(lists.first, owner + 1)
    need(lists.landmark, found.start, found.stop)
    return need(lists.distance, found.start, found.stop)


cdef i64 find_entry(Lists* lists, i64 owner, i64 landmark) except -2 nogil
