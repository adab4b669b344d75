# Plain numbers.

cdef extern from *:
    const double HALF_TURN "3.141592653589793"  # radians
    const double RADIANS "0.017453292519943295"  # in a degree
    const double ROUND_DOWN "0.9999998"  # keeps a lower bound true when it is stored as a float
    # What was capped once can exceed its limit by this factor. Capping it again would be a branch
    # that goes either way at random, which is slow.
    const double ROUNDING "(1 + 1e-14)"
    # Added to a divisor that can be zero: to a length or a speed, and to the square of one.
    const double TINY "1e-100"
    const double TINY2 "1e-200"
    const double ANY_FLOOR "1e300"  # as the height of a point for which none was given


cdef inline double clamp(double value, double low, double high) noexcept nogil:
    return min(max(value, low), high)

cdef inline long long cell_of(double coordinate, double per_cell) noexcept nogil:
    cdef double cells = coordinate * per_cell
    cdef long long whole = <long long>cells
    return whole - (cells < whole)

cdef inline unsigned long long scramble(unsigned long long bits) noexcept nogil:
    """The hash function of SplitMix64."""
    bits += 0x9E3779B97F4A7C15ULL
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)
