/* Sums of products of 8-bit weights and 16-bit values, for chosen rows of a matrix. Integer sums
   are exact, so every processor gives the same result, whichever path it takes. A row's length is
   a multiple of 32, and the number of rows a multiple of 4. */
#include <stdint.h>

typedef void (*noisyspell_products)(
    const int8_t* matrix, const int16_t* values, int length, const int* rows, int n, int32_t* sums
);

static void noisyspell_portable_products(
    const int8_t* matrix, const int16_t* values, int length, const int* rows, int n, int32_t* sums
) {
    for (int k = 0; k < n; k++) {
        const int8_t* weights = matrix + rows[k] * length;
        int32_t total = 0;
        for (int i = 0; i < length; i++) total += (int16_t)weights[i] * values[i];
        sums[k] = total;
    }
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>

/* Four rows at a time share the loads of the values, and the final additions across lanes. */
__attribute__((target("avx2"))) static void noisyspell_avx2_products(
    const int8_t* matrix, const int16_t* values, int length, const int* rows, int n, int32_t* sums
) {
    for (int k = 0; k < n; k += 4) {
        const int8_t* weights[4];
        const int8_t* next[4];
        __m256i totals[4];
        for (int r = 0; r < 4; r++) {
            weights[r] = matrix + rows[k + r] * length;
            next[r] = matrix + rows[(k + 8 < n ? k + 8 : k) + r] * length;
            totals[r] = _mm256_setzero_si256();
        }
        for (int i = 0; i < length; i += 32) {
            __m256i low = _mm256_loadu_si256((const __m256i*)(values + i));
            __m256i high = _mm256_loadu_si256((const __m256i*)(values + i + 16));
            for (int r = 0; r < 4; r++) {
                const __m128i* narrow = (const __m128i*)(weights[r] + i);
                __builtin_prefetch(next[r] + i); /* the other tables keep evicting the weights */
                __m256i first = _mm256_madd_epi16(_mm256_cvtepi8_epi16(_mm_loadu_si128(narrow)), low);
                __m256i second =
                    _mm256_madd_epi16(_mm256_cvtepi8_epi16(_mm_loadu_si128(narrow + 1)), high);
                totals[r] = _mm256_add_epi32(totals[r], _mm256_add_epi32(first, second));
            }
        }
        __m256i halves = _mm256_hadd_epi32(
            _mm256_hadd_epi32(totals[0], totals[1]), _mm256_hadd_epi32(totals[2], totals[3])
        );
        _mm_storeu_si128(
            (__m128i*)(sums + k),
            _mm_add_epi32(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1))
        );
    }
}

static noisyspell_products noisyspell_fastest_products(void) {
    return __builtin_cpu_supports("avx2") ? noisyspell_avx2_products : noisyspell_portable_products;
}

#elif defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>

static void noisyspell_neon_products(
    const int8_t* matrix, const int16_t* values, int length, const int* rows, int n, int32_t* sums
) {
    for (int k = 0; k < n; k += 4) {
        int32x4_t totals[4];
        for (int r = 0; r < 4; r++) totals[r] = vdupq_n_s32(0);
        for (int i = 0; i < length; i += 8) {
            int16x8_t eight = vld1q_s16(values + i);
            for (int r = 0; r < 4; r++) {
                int16x8_t weights = vmovl_s8(vld1_s8(matrix + rows[k + r] * length + i));
                totals[r] = vmlal_s16(totals[r], vget_low_s16(weights), vget_low_s16(eight));
                totals[r] = vmlal_high_s16(totals[r], weights, eight);
            }
        }
        for (int r = 0; r < 4; r++) sums[k + r] = vaddvq_s32(totals[r]);
    }
}

/* Every 64-bit ARM processor has NEON. */
static noisyspell_products noisyspell_fastest_products(void) { return noisyspell_neon_products; }

#else
static noisyspell_products noisyspell_fastest_products(void) {
    return noisyspell_portable_products;
}
#endif
