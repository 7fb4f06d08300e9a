/* Sums of products of 8-bit weights and 16-bit values. Integer sums are exact, so every processor
   gives the same result, whichever path it takes. Lengths are multiples of 32. */
#include <stdint.h>

typedef int32_t (*noisyspell_dot)(const int8_t*, const int16_t*, int);

/* Written so that compilers vectorise it, as they do for NEON and SSE2. */
static int32_t noisyspell_portable_dot(const int8_t* weights, const int16_t* values, int length) {
    int32_t total = 0;
    for (int i = 0; i < length; i++) total += (int16_t)weights[i] * values[i];
    return total;
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>

__attribute__((target("avx2"))) static inline __m256i noisyspell_sixteen(
    const int8_t* weights, const int16_t* values
) {
    return _mm256_madd_epi16(
        _mm256_cvtepi8_epi16(_mm_loadu_si128((const __m128i*)weights)),
        _mm256_loadu_si256((const __m256i*)values)
    );
}

__attribute__((target("avx2"))) static int32_t noisyspell_avx2_dot(
    const int8_t* weights, const int16_t* values, int length
) {
    __m256i even = _mm256_setzero_si256(), odd = even;
    for (int i = 0; i < length; i += 32) {
        even = _mm256_add_epi32(even, noisyspell_sixteen(weights + i, values + i));
        odd = _mm256_add_epi32(odd, noisyspell_sixteen(weights + i + 16, values + i + 16));
    }
    even = _mm256_add_epi32(even, odd);
    __m128i sums = _mm_add_epi32(_mm256_castsi256_si128(even), _mm256_extracti128_si256(even, 1));
    sums = _mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0x4E));
    return _mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0xB1)));
}

static noisyspell_dot noisyspell_fastest_dot(void) {
    return __builtin_cpu_supports("avx2") ? noisyspell_avx2_dot : noisyspell_portable_dot;
}
#else
static noisyspell_dot noisyspell_fastest_dot(void) { return noisyspell_portable_dot; }
#endif
