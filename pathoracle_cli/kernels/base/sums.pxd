# Sums of doubles that do not depend on their order (after Dekker and Knuth).
#
# A sum is kept as its nearest double and a residual, which is what that rounding left over.
# Together they are exact while the sum is below 2^52 times its least term that is not 0.

cdef struct Sum:
    double rounded
    double residual


cdef inline Sum plus(Sum total, double term) noexcept nogil:
    cdef double high = total.rounded + term
    cdef double of_term = high - total.rounded
    cdef double low = ((total.rounded - (high - of_term)) + (term - of_term)) + total.residual
    cdef double rounded = high + low
    return Sum(rounded, low - (rounded - high))


cdef inline bint is_less(Sum a, Sum b) noexcept nogil:
    return a.rounded < b.rounded or (a.rounded == b.rounded and a.residual < b.residual)
