"""Searches the tree of index/sections/snapping/box_tree.py, whose leaves are pieces of edges."""

cdef enum:
    # This many levels hold more pieces than a column can have.
    MOST_TREE_LEVELS = 16

cdef struct Box:
    double west
    double south
    double east
    double north

# Segments of an edge, from `first` up to `stop`.
cdef struct Piece:
    Outline outline
    i64 edge
    i64 first
    i64 stop

# A search for the segment that is nearest to (x, y), in the plane that touches the Earth there.
cdef struct Probing:
    double x
    double y
    double aspect
    double square       # of the least distance so far, in units of latitude
    i64 edge
    i64 segment
    double share        # of that segment, up to its nearest point

cdef enum:
    CHILDREN = 16
    STEPS = 256
    SEGMENTS_PER_PIECE = 6

# Boxes are measured in floats. The square of a distance is taken to be this share of itself, so
# that no rounding rules out the nearest segment.
cdef float SQUARE_SLACK = 1 - 1e-5

cdef struct Grid:
    double west
    double south
    double width    # of a step
    double height


@cython.final
cdef class BoxTree:
    """An R-tree of at least one piece. It is read-only, and shared by all threads."""

    cdef StoredShapes shapes
    cdef ColumnView* edge
    cdef ColumnView* number
    cdef ColumnView* frame
    cdef ColumnView* side
    # These two are indexed by level, from the lowest. The children of level 0 are the pieces.
    cdef i64 first_node[MOST_TREE_LEVELS]
    cdef i64 child_count[MOST_TREE_LEVELS]
    cdef int root_level

    def __init__(self, StoredShapes shapes, columns):
        cdef i64 nodes = 0, count
        self.shapes = shapes
        self.edge = bind_whole(columns, "snapping.edge", shapes.edge_count)
        self.number = bind_whole(columns, "snapping.piece")
        self.frame = bind_whole(columns, "snapping.frame", 16 * FULL_CIRCLE)
        self.side = bind_whole(columns, "snapping.side")
        count, self.root_level = self.edge.length, -1
        while count > 1 or not nodes:
            self.root_level += 1
            self.first_node[self.root_level], self.child_count[self.root_level] = nodes, count
            count = (count + CHILDREN - 1) // CHILDREN
            nodes += count
            if not count or self.side.width != 1 or 4 * CHILDREN * nodes > self.side.length:
                fail(self.side, b"does not fit the pieces")

    cdef int find_nearest(self, double x, double y, Probing* probing) except -1 nogil:
        """Find the segment nearest to (x, y), also across the date line, a full circle away."""
        cdef Grid root
        cdef double turned, gap
        cdef int turn
        probing[0] = Probing(x, y, aspect_at(y), INFINITY, 0, 0, 0)
        self.descend(self.root_level, 0, x, probing)
        open_grid(self.frame, self.first_node[self.root_level], &root)
        for turn in range(-1, 2, 2):
            turned = x + turn * FULL_CIRCLE
            gap = max(root.west - turned, turned - (root.west + STEPS * root.width), 0.0)
            if gap * probing.aspect * gap * probing.aspect < probing.square:
                self.descend(self.root_level, 0, turned, probing)
        if probing.square == INFINITY:
            fail(self.frame, b"leads to no edge")
        return 0

    cdef int descend(self, int level, i64 node, double x, Probing* probing) except -1 nogil:
        """Visit the node's children, nearest first, while they may hold a nearer segment."""
        cdef i64 child, number = self.first_node[level] + node, first = CHILDREN * node
        cdef float[CHILDREN] keys
        cdef float key
        cdef Grid grid
        need(self.side, 4 * CHILDREN * number, 4 * CHILDREN * (number + 1))
        prefetch_at(self.side, 4 * CHILDREN * number)
        if not level:
            prefetch_at(self.edge, first)
            prefetch_at(self.number, first)
        open_grid(self.frame, number, &grid)
        rate_children(self.side.data + 4 * CHILDREN * number, grid, x, probing, keys)
        for child in range(self.child_count[level] - first, CHILDREN):
            keys[child] = INFINITY
        while True:
            key = least_of(keys)
            if key >= probing.square:
                return 0
            child = child_in(key)
            keys[child] = INFINITY
            if level:
                self.descend(level - 1, first + child, x, probing)
            else:
                self.measure(first + child, probing)

    cdef inline int measure(self, i64 position, Probing* probing) except -1 nogil:
        cdef Piece piece
        cdef Position start, end
        cdef double x, y, across, up, share
        cdef i64 k
        self.open_piece(position, &piece)
        end = point_of(&piece.outline, piece.first)
        for k in range(piece.first, piece.stop):
            start, end = end, point_of(&piece.outline, k + 1)
            x, y = the_short_way(probing.x - start.x) * probing.aspect, probing.y - start.y
            across, up = the_short_way(end.x - start.x) * probing.aspect, end.y - start.y
            share = nearest_share(x, y, across, up)
            x, y = x - share * across, y - share * up
            if x * x + y * y < probing.square:
                probing.square = x * x + y * y
                probing.edge, probing.segment, probing.share = piece.edge, k, share
        return 0

    cdef int open_piece(self, i64 position, Piece* piece) except -1 nogil:
        piece.edge = at(self.edge, position)
        open_outline(self.shapes, piece.edge, &piece.outline)
        piece.first = SEGMENTS_PER_PIECE * at(self.number, position)
        piece.stop = min(piece.first + SEGMENTS_PER_PIECE, piece.outline.segments)
        if piece.first >= piece.stop:
            fail(self.number, b"names a piece that its edge lacks")
        return 0

    cdef int list_pieces(self, Box box, List* pieces) except -1 nogil:
        """Add the positions of the pieces whose boxes meet `box`, which may cross the date line."""
        cdef Box turned = box
        cdef int turn
        for turn in range(-1, 2):
            turned.west, turned.east = box.west + turn * FULL_CIRCLE, box.east + turn * FULL_CIRCLE
            self.gather(self.root_level, 0, turned, pieces)
        return 0

    cdef int gather(self, int level, i64 node, Box box, List* pieces) except -1 nogil:
        cdef i64 child, number = self.first_node[level] + node, first = CHILDREN * node
        cdef const u8* sides = self.side.data + 4 * CHILDREN * number
        cdef Grid grid
        need(self.side, 4 * CHILDREN * number, 4 * CHILDREN * (number + 1))
        open_grid(self.frame, number, &grid)
        for child in range(min(self.child_count[level] - first, CHILDREN)):
            if (
                grid.west + grid.width * sides[child] > box.east
                or grid.south + grid.height * sides[CHILDREN + child] > box.north
                or grid.west + grid.width * (sides[2 * CHILDREN + child] + 1) < box.west
                or grid.south + grid.height * (sides[3 * CHILDREN + child] + 1) < box.south
            ):
                continue
            if level:
                self.gather(level - 1, first + child, box, pieces)
            else:
                add(pieces, first + child)
        return 0


cdef inline int open_grid(ColumnView* frame, i64 node, Grid* grid) except -1 nogil:
    need(frame, 4 * node, 4 * node + 4)
    grid.west, grid.south = raw(frame, 4 * node), raw(frame, 4 * node + 1)
    grid.width, grid.height = max(raw(frame, 4 * node + 2), 1), max(raw(frame, 4 * node + 3), 1)
    return 0


cdef inline void rate_children(
    const u8* sides, Grid grid, double x, const Probing* probing, float* keys
) noexcept nogil:
    """Set each child's key: at most the square of its distance, with its number in the last 4 bits.

    The compiler vectorises each loop here, so that it takes all children at once.
    """
    cdef float[CHILDREN] across, up
    cdef i32[CHILDREN] bits
    cdef float shrink = SQUARE_SLACK
    cdef int i
    measure_gaps(sides, (x - grid.west) / grid.width, grid.width * probing.aspect, across)
    measure_gaps(sides + CHILDREN, (probing.y - grid.south) / grid.height, grid.height, up)
    for i in range(CHILDREN):
        keys[i] = shrink * (across[i] * across[i] + up[i] * up[i])
    memcpy(bits, keys, sizeof(bits))
    for i in range(CHILDREN):
        bits[i] = bits[i] & -CHILDREN | i
    memcpy(keys, bits, sizeof(bits))


cdef inline void measure_gaps(
    const u8* low_sides, double position, float step, float* gaps
) noexcept nogil:
    """Write each child's distance on one axis from a `position` in steps, or up to a step less."""
    cdef const u8* high_sides = low_sides + 2 * CHILDREN
    cdef double inside = min(max(position, 0.0), <double>STEPS)
    cdef float beyond = fabs(position - inside)
    cdef u8 above = min(<int>inside + 1, STEPS - 1), below = max(<int>inside - 1, 0)
    cdef u8[CHILDREN] steps
    cdef int i
    for i in range(CHILDREN):
        steps[i] = (max(low_sides[i], above) - above) + (below - min(high_sides[i], below))
    for i in range(CHILDREN):
        gaps[i] = (steps[i] + beyond) * step


cdef inline float least_of(const float* keys) noexcept nogil:
    cdef float[4] least
    cdef int i
    for i in range(4):
        least[i] = min(min(keys[i], keys[4 + i]), min(keys[8 + i], keys[12 + i]))
    return min(min(least[0], least[1]), min(least[2], least[3]))


cdef inline int child_in(float key) noexcept nogil:
    cdef i32 bits = 0
    memcpy(&bits, &key, 4)
    return bits & (CHILDREN - 1)
