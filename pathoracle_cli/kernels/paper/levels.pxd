# The levels of the paper's oracles, as a query reads them. formats/index.md has each column.

from pathoracle_cli.kernels.base.columns cimport ColumnView, at, need, number_at, raw, raw_number
from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.paper.gateways cimport MOST_GATEWAYS
from pathoracle_cli.kernels.search.rule cimport Rule

cdef enum:
    NO_PAIR = -2

# Each vertex's nearest landmarks, `width` of them, and the path to each.
cdef struct StoredForest:
    i64 width
    int rank_bits       # of a hop
    ColumnView* vertex
    ColumnView* gateway
    ColumnView* distance
    ColumnView* hop

cdef struct StoredPairs:
    bint complete       # whether these are all pairs of landmarks in each component
    ColumnView* first
    ColumnView* end
    ColumnView* distance

# How a level stores the paths of its pairs.
cdef enum Form:
    NUMBERED_HOMES      # `events`, between home paths that are runs of consecutive vertices
    LISTED_HOMES        # `events`, between the home paths in `homes`
    WHOLE_TREES         # `towards_root`

cdef struct Events:
    ColumnView* of_pair
    ColumnView* jump
    ColumnView* next
    ColumnView* positions       # two for each jump

cdef struct Homes:
    ColumnView* vertex
    ColumnView* of_landmark

cdef struct StoredLevel:
    i64 landmarks
    bint has_forest     # if not, every vertex is its own landmark
    StoredForest forest
    StoredPairs pairs
    i64 pivots          # how many each landmark has
    ColumnView* pivot
    Form form
    Events events
    Homes homes
    ColumnView* towards_root

# A vertex's gateways at one level.
cdef struct VertexGateways:
    i64 count
    double reach        # the distance to the farthest
    i64 landmark[MOST_GATEWAYS]
    double distance[MOST_GATEWAYS]

# A route through one level: u to its gateway a, on to b through `via`, and from b to v.
cdef struct LevelRoute:
    StoredLevel* level
    i64 a_rank
    i64 b_rank
    i64 a
    i64 b
    i64 via


cdef class Levels(Rule):
    cdef StoredLevel* levels
    cdef StoredLevel* top
    cdef i64 height


cdef inline int read_gateways(StoredLevel* level, i64 v, VertexGateways* found) except -1 nogil:
    """Fill `found`, and return whether v's component has a landmark at this level."""
    cdef StoredForest* forest = &level.forest
    cdef i64 rank, first = v * forest.width
    found.count, found.reach = forest.width, 0
    if not level.has_forest:
        found.landmark[0], found.distance[0] = v, 0
        return True
    need(forest.gateway, first, first + forest.width)
    need(forest.distance, first, first + forest.width)
    for rank in range(forest.width):
        found.landmark[rank] = raw(forest.gateway, first + rank)
        found.distance[rank] = raw_number(forest.distance, first + rank)
        found.reach = max(found.reach, found.distance[rank])
    return found.landmark[0] < level.landmarks


cdef inline i64 vertex_of(StoredLevel* level, i64 landmark) except -1 nogil:
    return at(level.forest.vertex, landmark) if level.has_forest else landmark


cdef inline i64 find_pair(StoredPairs* pairs, i64 root, i64 end) except -1 nogil:
    """The number of the pair that `root` holds for `end`, or NO_PAIR."""
    cdef i64 half, low, count
    if pairs.complete:
        # A root has every earlier landmark of its component, so the last is root - 1.
        return at(pairs.first, root + 1) - (root - end) if end < root else NO_PAIR
    low = at(pairs.first, root)
    count = at(pairs.first, root + 1) - low
    need(pairs.end, low, low + count)
    while count > 1:
        half = count >> 1
        low += half if raw(pairs.end, low + half) <= end else 0
        count -= half
    return low if count and raw(pairs.end, low) == end else NO_PAIR


cdef inline double pair_distance(StoredPairs* pairs, i64 a, i64 b, double absent) except -1 nogil:
    """The distance between two landmarks of one component, if either holds the pair."""
    cdef i64 pair
    if a == b:
        return 0
    pair = find_pair(pairs, max(a, b), min(a, b))
    if pair == NO_PAIR and not pairs.complete:
        pair = find_pair(pairs, min(a, b), max(a, b))
    return absent if pair == NO_PAIR else number_at(pairs.distance, pair)


cdef double connect(StoredLevel* level, i64 a, i64 b, i64* via) except -1 nogil
