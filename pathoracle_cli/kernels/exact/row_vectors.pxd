# The inner loop of a matrix in AVX2. It is chosen at run time, so that a wheel suits any processor.


cdef extern from * nogil:
    """
    #if defined(__x86_64__)
    #include <immintrin.h>
    #define has_vectors() __builtin_cpu_supports("avx2")

    __attribute__((target("avx2"))) static void lower_by_row(
        double* least, const unsigned char* row, int width, long count, double leg, double no_path
    ) {
        char order[16];
        for (int byte = 0; byte < 16; byte++)   /* -1 asks for a byte of zero */
            order[byte] = byte % 4 < width ? byte / 4 * width + byte % 4 : -1;
        __m128i widen = _mm_loadu_si128((const __m128i*)order);
        __m256d legs = _mm256_set1_pd(leg), none = _mm256_set1_pd(no_path);
        for (long i = 0; i < count; i += 4) {
            __m128i packed = _mm_loadu_si128((const __m128i*)(row + i * width));
            __m256d entries = _mm256_cvtepi32_pd(_mm_shuffle_epi8(packed, widen));
            __m256d known = _mm256_loadu_pd(least + i);
            __m256d lower = _mm256_min_pd(_mm256_add_pd(legs, entries), known);
            __m256d is_path = _mm256_cmp_pd(entries, none, _CMP_LT_OQ);
            _mm256_storeu_pd(least + i, _mm256_blendv_pd(known, lower, is_path));
        }
    }
    #else
    #define has_vectors() 0
    #define lower_by_row(...) ((void)0)
    #endif
    """
    bint has_vectors()

    # Set least[i] = min(least[i], leg + row[i]) where row[i] is below `no_path`. The row has whole
    # numbers below 2^31, of up to 4 bytes. The loop reads up to 15 bytes past the row, and changes
    # up to 3 numbers past `count`.
    void lower_by_row(
        double* least, const u8* row, int width, i64 count, double leg, double no_path
    )
