# The exact oracle, as a query reads it. formats/index.md has each column.

from pathoracle_cli.kernels.base.columns cimport ColumnView, at, need
from pathoracle_cli.kernels.base.common cimport IN, OUT, i64, load_word, u8, u64
from pathoracle_cli.kernels.exact.regions cimport REGION_WORDS
from pathoracle_cli.kernels.search.graph cimport Arcs
from pathoracle_cli.kernels.search.rule cimport Rule

# For each owner, some landmarks in ascending order: a vertex's gateways, or a landmark's hubs.
cdef struct Lists:
    ColumnView* first
    ColumnView* landmark
    ColumnView* distance
    ColumnView* slot    # which of the owner's arcs leads there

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


cdef class StoredHierarchy(Rule):
    cdef Side sides[2]
    cdef ColumnView* vertex
    cdef ColumnView* first_step
    cdef ColumnView* step
    cdef ColumnView* jump
    cdef ColumnView* table
    cdef ColumnView* table_slot
    cdef i64 n, landmarks, jumps
    cdef i64 horizon        # upward searches leave out the nodes from this one on
    cdef double no_path, heaviest
    cdef bint has_loops

    cdef bind_side(self, Side* side, columns, str prefix)
    cdef bind_lists(self, Lists* lists, columns, str prefix, str entry)


cdef inline int open_list(Lists* lists, i64 owner, Range* found) except -1 nogil:
    """The owner's entries, whose landmarks and distances are then safe to read."""
    found.start, found.stop = at(lists.first, owner), at(lists.first, owner + 1)
    need(lists.landmark, found.start, found.stop)
    return need(lists.distance, found.start, found.stop)


cdef inline const u8* regions_of(Side* side, i64 v) except NULL nogil:
    """The set of regions that v's upward search touches, as bits."""
    cdef i64 start = 8 * REGION_WORDS * at(side.region_set, v)
    need(side.regions, start, start + 8 * REGION_WORDS)
    return side.regions.data + start


cdef inline int share_a_region(StoredHierarchy tables, i64 u, i64 v) except -1 nogil:
    """If the upward searches from u and to v do not, the shortest path passes a landmark."""
    cdef const u8* of_u = regions_of(&tables.sides[OUT], u)
    cdef const u8* of_v = regions_of(&tables.sides[IN], v)
    cdef u64 shared = 0
    cdef i64 word
    for word in range(REGION_WORDS):
        shared |= load_word(of_u + 8 * word) & load_word(of_v + 8 * word)
    return shared != 0


cdef i64 find_entry(Lists* lists, i64 owner, i64 landmark) except -2 nogil
