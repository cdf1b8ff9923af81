# Positions on the ellipsoid of WGS 84. Nothing here asks the system for a cosine, so a point is
# snapped to the same spot everywhere.


cdef extern from *:
    """
    #define UNITS_PER_DEGREE 10000000LL
    #define QUARTER_CIRCLE (90 * UNITS_PER_DEGREE)
    #define HALF_CIRCLE (180 * UNITS_PER_DEGREE)
    #define FULL_CIRCLE (360 * UNITS_PER_DEGREE)
    #define EQUATORIAL_RADIUS 6378137.0
    #define ECCENTRICITY_SQUARED 0.0066943799901413165
    """
    const i64 UNITS_PER_DEGREE, QUARTER_CIRCLE, HALF_CIRCLE, FULL_CIRCLE
    const double EQUATORIAL_RADIUS, ECCENTRICITY_SQUARED


cdef inline double radians(double units) noexcept nogil:
    return units * (M_PI / HALF_CIRCLE)


cdef inline double cosine_at(double y) noexcept nogil:
    """Return the cosine of the latitude y, by Taylor's series. It is off by under 10^-8."""
    cdef double square = radians(y - QUARTER_CIRCLE) * radians(y - QUARTER_CIRCLE)
    cdef double rest = -1 / 720.0 + square * (
        1 / 40320.0 + square * (-1 / 3628800.0 + square * (1 / 479001600.0))
    )
    return 1 + square * (-1 / 2.0 + square * (1 / 24.0 + square * rest))


cdef inline double aspect_at(double y) noexcept nogil:
    """Return the length of a degree of longitude at the latitude y, in degrees of latitude."""
    cdef double cosine = cosine_at(y)
    return cosine * (1 + ECCENTRICITY_SQUARED / (1 - ECCENTRICITY_SQUARED) * cosine * cosine)


cdef inline double the_short_way(double step) noexcept nogil:
    """Return a difference of longitude, taken across the date line if that is the shorter way."""
    if fabs(step) <= HALF_CIRCLE:
        return step
    return step - FULL_CIRCLE if step > 0 else step + FULL_CIRCLE


cdef inline bint is_slight(double angle) noexcept nogil:
    """Return whether the angle equals its sine, to two parts in a billion."""
    return fabs(angle) < 1e-4


cdef inline double sine(double angle) noexcept nogil:
    return angle if is_slight(angle) else sin(angle)


cdef inline double metres_between(double x, double y, double to_x, double to_y) noexcept nogil:
    """Return the metres between two positions, by the formula of model/geodesy.py."""
    cdef double cosine = cosine_at((y + to_y) / 2)
    cdef double squeeze = 1 - ECCENTRICITY_SQUARED * (1 - cosine * cosine)
    cdef double east = sine(radians(to_x - x) / 2)
    cdef double north = sine(radians(to_y - y) / 2) * (1 - ECCENTRICITY_SQUARED) / squeeze
    cdef double cosines = fabs(cosine_at(y) * cosine_at(to_y))
    cdef double half_chord = sqrt(east * east * cosines + north * north)
    cdef double half_angle = half_chord if is_slight(half_chord) else asin(min(half_chord, 1.0))
    return 2 * EQUATORIAL_RADIUS / sqrt(fabs(squeeze)) * half_angle
