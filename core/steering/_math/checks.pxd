# Invariants of the kernels. Only the checked build tests them, and it aborts at a false one.

cdef extern from *:
    """
    #ifdef STEERING_CHECKED
      #define steering_ensure(holds) ((holds) ? (void)0 : ( \\
          fprintf(stderr, "%s: an invariant does not hold\\n", __func__), abort()))
    #else
      #define steering_ensure(holds) ((void)(0 && (holds)))
    #endif
    """
    void ensure "steering_ensure"(bint holds) noexcept nogil
