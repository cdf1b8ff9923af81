# A spot is where a point has been snapped to. A path between spots has parts of edges at its ends.


cdef enum:
    NO_EDGE = -1
    NO_DART = -1
    # The two directions of an edge, which are also the lowest bit of its darts.
    FORWARD = 0
    BACK = 1

# A position as it is stored: the longitude + 180 and the latitude + 90, in units of 10^-7 degrees.
cdef struct Position:
    i64 x
    i64 y

cdef struct Spot:
    Position position
    double metres       # from the point, or NaN if its coordinates are impossible
    i32 vertex          # if the edge is NO_EDGE: the vertex that the spot is, or -1 for no spot
    i32 edge
    i32 segment
    double fraction     # of the edge's length, from its first end
    # By direction, set when the spot becomes a place. A closed direction weighs infinity.
    i32 dart[2]
    double weight[2]

# A part of a dart, from `start` to `stop`, which are fractions of the dart's length.
cdef struct Part:
    i32 dart
    i32 direction
    double start
    double stop

# How the share of a stored number is rounded, so that it prints short and adds exactly.
cdef struct Rounding:
    bint rounds
    double steps        # to one stored unit


cdef inline Rounding rounding_of(bint are_whole, double scale, double largest) noexcept nogil:
    """Return a rounding to thousandths, or finer for more decimals or a `largest` below 10."""
    cdef double steps = max(1.0, 1000 / scale)
    while are_whole and 1 <= largest * steps < 10000:
        steps *= 10
    return Rounding(are_whole, steps)


cdef inline double share_of(double amount, Part part, Rounding rounding) noexcept nogil:
    """Return a part's share of the amount, rounded at each end so that an edge's parts add up."""
    if not rounding.rounds:
        return amount * (part.stop - part.start)
    amount *= rounding.steps
    return (rint(amount * part.stop) - rint(amount * part.start)) / rounding.steps


cdef inline double along(const Spot* spot, int direction) noexcept nogil:
    return spot.fraction if direction == FORWARD else 1 - spot.fraction


cdef inline Part part_after(const Spot* spot, int direction) noexcept nogil:
    return Part(spot.dart[direction], direction, along(spot, direction), 1)


cdef inline Part part_before(const Spot* spot, int direction) noexcept nogil:
    return Part(spot.dart[direction], direction, 0, along(spot, direction))


cdef inline double join_along_edge(
    const Spot* source, const Spot* target, Rounding rounding, Part* part
) noexcept nogil:
    """Set the part between two spots on one edge. Return its cost, or infinity if it is closed."""
    cdef int direction = FORWARD if source.fraction < target.fraction else BACK
    if source.fraction == target.fraction and source.dart[FORWARD] != NO_DART:
        direction = FORWARD
    part[0] = part_after(source, direction)
    part.stop = along(target, direction)
    if part.dart == NO_DART:
        return INFINITY
    return share_of(source.weight[direction], part[0], rounding)
