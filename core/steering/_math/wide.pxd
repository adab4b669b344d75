# Functions that are compiled for each vector width. The processor's widest is chosen at run time.

cdef extern from *:
    """
    #if defined(__x86_64__) && (defined(__GLIBC__) || defined(_WIN32)) && !defined(__SANITIZE_ADDRESS__)
      #define STEERING_WIDE __attribute__((target_clones("avx512f", "avx2", "default"))) void
      #if defined(__clang__)
        /* The code that Clang writes for the choice reads this record, and first calls this
           function to fill it. Zig's version of the function leaves it empty. */
        #include <cpuid.h>
        enum { STEERING_KNOWN = 1, STEERING_AVX2 = 1 << 10, STEERING_AVX512 = 1 << 15 };
        struct SteeringProcessor { unsigned names[3], features; };
        __attribute__((visibility("hidden"))) SteeringProcessor __cpu_model;

        extern "C" __attribute__((visibility("hidden"))) int __cpu_indicator_init(void) {
            if (__atomic_load_n(&__cpu_model.features, __ATOMIC_RELAXED)) return 0;
            unsigned a, b, c, d, saved = 0, features = STEERING_KNOWN;
            /* The system must save the wide registers when it switches threads. */
            if (__get_cpuid(1, &a, &b, &c, &d) && (c & bit_OSXSAVE)) {
                __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
            }
            if (__get_cpuid_count(7, 0, &a, &b, &c, &d)) {
                if ((b & bit_AVX2) && (saved & 0x06) == 0x06) features |= STEERING_AVX2;
                if ((b & bit_AVX512F) && (saved & 0xE6) == 0xE6) features |= STEERING_AVX512;
            }
            __atomic_store_n(&__cpu_model.features, features, __ATOMIC_RELAXED);
            return 0;
        }
      #endif
      #define steering_vector_bits() (__builtin_cpu_init(), \\
          __builtin_cpu_supports("avx512f") ? 512 : __builtin_cpu_supports("avx2") ? 256 : 128)
    #else
      #define STEERING_WIDE void
      #define steering_vector_bits() 128
    #endif
    #define STEERING_INLINED __attribute__((always_inline)) void
    """
    # A function that returns this is such a function.
    ctypedef void Wide "STEERING_WIDE"
    # An inline kernel that returns this is always part of its caller, and so has that one's width.
    ctypedef void Inlined "STEERING_INLINED"
    int vector_bits "steering_vector_bits"() noexcept nogil
