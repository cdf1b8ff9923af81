"""Binds the columns of the paper's oracles to the structures that their queries read."""

# The levels of the paper's oracles, as a query reads them. formats/index.md has each column.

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
    """The stored levels, which all rules of the paper's oracles read."""

    cdef StoredLevel* levels
    cdef StoredLevel* top
    cdef i64 height

    reads_levels = True

    def __init__(self, StoredGraph graph, facts, columns):
        super().__init__(graph, facts, columns)
        self.height = len(facts.levels)
        self.levels = <StoredLevel*>resize(NULL, self.height * sizeof(StoredLevel))
        self.top = &self.levels[self.height - 1]
        for i, about in enumerate(facts.levels):
            bind_level(&self.levels[i], about, columns, f"level{i + 1}.")
            if about.landmarks > graph.n:
                fail(self.levels[i].pairs.first, b"has more landmarks than there are vertices")

    def __dealloc__(self):
        free(self.levels)


cdef bind_level(StoredLevel* level, about, columns, str name):
    level.landmarks, level.pivots = about.landmarks, about.pivots
    level.has_forest, level.forest.width = about.gateways > 0, max(about.gateways, 1)
    level.forest.rank_bits = rank_bits_for(about.gateways)
    if level.has_forest:
        level.forest.vertex = bind_whole(columns, name + "vertex")
        level.forest.gateway = bind_whole(columns, name + "gateway")
        level.forest.distance = bind_numbers(columns, name + "gateway_distance")
        level.forest.hop = bind_whole(columns, name + "gateway_hop")
    if level.pivots:
        level.pivot = bind_whole(columns, name + "pivot")
    level.pairs.complete = about.complete
    level.pairs.first = bind_whole(columns, name + "first_pair")
    level.pairs.end = bind_whole(columns, name + "pair_end")
    level.pairs.distance = bind_numbers(columns, name + "pair_distance")
    if name + "pair_next" in columns:
        level.form, level.towards_root = WHOLE_TREES, bind_whole(columns, name + "pair_next")
        return
    level.events.of_pair = bind_whole(columns, name + "pair_event")
    level.events.jump = bind_whole(columns, name + "event_turn")
    level.events.next = bind_whole(columns, name + "event_next")
    level.events.positions = bind_whole(columns, name + "turn")
    level.form = LISTED_HOMES if name + "home" in columns else NUMBERED_HOMES
    if level.form == LISTED_HOMES:
        level.homes.vertex = bind_whole(columns, name + "home")
        level.homes.of_landmark = bind_whole(columns, name + "home_place")


cdef double connect(StoredLevel* level, i64 a, i64 b, i64* via) except -1 nogil:
    """Return the length of the level's path from a to b, or infinity, and set `via`.

    `via` is b if the path is direct. Else Thorup and Zwick's query tries each end's pivots in turn.
    """
    cdef double length = pair_distance(&level.pairs, a, b, INFINITY)
    cdef i64 i
    via[0] = b
    for i in range(1, level.pivots):
        if length < INFINITY:
            break
        a, b = b, a
        via[0] = at(level.pivot, a * level.pivots + i)
        if via[0] >= level.landmarks:
            break
        length = pair_distance(&level.pairs, via[0], b, INFINITY)
        if length < INFINITY:
            length += pair_distance(&level.pairs, via[0], a, INFINITY)
    return length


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
    """Return the number of the pair that `root` holds for `end`, or NO_PAIR."""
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
    """Return the distance between two landmarks of one component, or `absent` if not stored."""
    cdef i64 pair
    if a == b:
        return 0
    pair = find_pair(pairs, max(a, b), min(a, b))
    if pair == NO_PAIR and not pairs.complete:
        pair = find_pair(pairs, min(a, b), max(a, b))
    return absent if pair == NO_PAIR else number_at(pairs.distance, pair)
