# A full route is all that a route passes: a part of an edge, a path of vertices, and another part.


# Only an end that is a spot inside an edge has a part. Two spots that are joined along their edge
# have just the first part, and an empty path.
cdef struct FullRoute:
    Runs* path
    Part first
    Part last
    const Spot* source      # NULL for an end that is not a point
    const Spot* target


cdef inline FullRoute route_along(Runs* path) noexcept nogil:
    cdef Part none = Part(NO_DART, 0, 0, 0)
    return FullRoute(path, none, none, NULL, NULL)


cdef inline bint exists(const FullRoute* route) noexcept nogil:
    return route.path.count or route.first.dart != NO_DART
