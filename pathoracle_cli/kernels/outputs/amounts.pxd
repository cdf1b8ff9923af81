# An amount of trips, in fixed point. Sums of these are exact, and so depend on no order.
#
# They wrap round at 2^64, so a difference may be negative as long as the sum of all is not.


cdef struct Amount:
    u64 whole
    u64 fraction    # in units of 2^-64


cdef inline Amount amount_of(double number) noexcept nogil:
    """Convert a number, exactly from 2^-12 on. A smaller one is rounded up, so only 0 gives 0."""
    cdef u64 whole = <u64>number
    return Amount(whole, <u64>ceil((number - whole) * 18446744073709551616.0))


cdef inline double as_number(Amount amount) noexcept nogil:
    return amount.whole + ldexp(amount.fraction, -64)


cdef inline bint is_nothing(Amount amount) noexcept nogil:
    return not (amount.whole | amount.fraction)


cdef inline void gain(Amount* total, Amount amount) noexcept nogil:
    total.fraction += amount.fraction
    total.whole += amount.whole + (total.fraction < amount.fraction)


cdef inline void lose(Amount* total, Amount amount) noexcept nogil:
    total.whole -= amount.whole + (total.fraction < amount.fraction)
    total.fraction -= amount.fraction
