/* Sums of products of weights and values, both from -127 to 127, for n rows of a matrix.
   Integer sums are exact, so every processor gives the same result, whichever path it takes. A
   row's length is a multiple of 64, and the number of rows a multiple of 4. */
#include <stddef.h>
#include <stdint.h>

typedef void (*noisyspell_products)(
    const int8_t* matrix, const int8_t* values, size_t length, int n, int32_t* sums
);

static void noisyspell_portable_products(
    const int8_t* matrix, const int8_t* values, size_t length, int n, int32_t* sums
) {
    for (int k = 0; k < n; k++) sums[k] = 0;
    for (size_t start = 0; start < length; start += 64) {
        int16_t wide[64]; /* compilers vectorise sums of 16-bit products well */
        for (int i = 0; i < 64; i++) wide[i] = values[start + i];
        for (int k = 0; k < n; k++) {
            const int8_t* weights = matrix + k * length + start;
            int32_t total = 0;
            for (int i = 0; i < 64; i++) total += (int16_t)weights[i] * wide[i];
            sums[k] += total;
        }
    }
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>

/* On both paths, four rows at a time share the loads of the values and the additions across lanes.
   The instructions want one factor unsigned. */
__attribute__((target("avx2"))) static inline __m128i noisyspell_totals(const __m256i* lanes) {
    __m256i halves = _mm256_hadd_epi32(
        _mm256_hadd_epi32(lanes[0], lanes[1]), _mm256_hadd_epi32(lanes[2], lanes[3])
    );
    return _mm_add_epi32(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1));
}

/* The values' signs move to the weights. */
__attribute__((target("avx2"))) static void noisyspell_avx2_products(
    const int8_t* matrix, const int8_t* values, size_t length, int n, int32_t* sums
) {
    const __m256i ones = _mm256_set1_epi16(1);
    for (int k = 0; k < n; k += 4) {
        const __m256i* weights[4];
        __m256i lanes[4];
        for (int r = 0; r < 4; r++) {
            weights[r] = (const __m256i*)(matrix + (k + r) * length);
            lanes[r] = _mm256_setzero_si256();
        }
        for (size_t i = 0; i < length / 32; i++) {
            __m256i some = _mm256_loadu_si256((const __m256i*)values + i);
            __m256i sizes = _mm256_abs_epi8(some);
            for (int r = 0; r < 4; r++) {
                __m256i turned = _mm256_sign_epi8(_mm256_loadu_si256(weights[r] + i), some);
                __m256i pairs = _mm256_maddubs_epi16(sizes, turned);
                lanes[r] = _mm256_add_epi32(lanes[r], _mm256_madd_epi16(pairs, ones));
            }
        }
        _mm_storeu_si128((__m128i*)(sums + k), noisyspell_totals(lanes));
    }
}

/* The weights are raised by 128, and what that adds is taken off at the start. */
__attribute__((target("avx2,avx512f,avx512bw,avx512vnni"))) static void noisyspell_vnni_products(
    const int8_t* matrix, const int8_t* values, size_t length, int n, int32_t* sums
) {
    const __m512i rise = _mm512_set1_epi8(-128);
    __m512i added = _mm512_setzero_si512();
    for (size_t i = 0; i < length; i += 64) {
        added = _mm512_dpbusd_epi32(added, rise, _mm512_loadu_si512(values + i));
    }
    const __m512i start = _mm512_sub_epi32(_mm512_setzero_si512(), added);
    for (int k = 0; k < n; k += 4) {
        const int8_t* weights[4];
        __m512i wide[4];
        __m256i lanes[4];
        for (int r = 0; r < 4; r++) {
            weights[r] = matrix + (k + r) * length;
            wide[r] = start;
        }
        for (size_t i = 0; i < length; i += 64) {
            __m512i some = _mm512_loadu_si512(values + i);
            for (int r = 0; r < 4; r++) {
                __m512i raised = _mm512_xor_si512(_mm512_loadu_si512(weights[r] + i), rise);
                wide[r] = _mm512_dpbusd_epi32(wide[r], raised, some);
            }
        }
        for (int r = 0; r < 4; r++) {
            lanes[r] = _mm256_add_epi32(
                _mm512_castsi512_si256(wide[r]), _mm512_extracti64x4_epi64(wide[r], 1)
            );
        }
        _mm_storeu_si128((__m128i*)(sums + k), noisyspell_totals(lanes));
    }
}

/* Those that this processor can run, slowest first. */
static int noisyspell_list_products(noisyspell_products* paths) {
    int n = 0;
    paths[n++] = noisyspell_portable_products;
    if (__builtin_cpu_supports("avx2")) paths[n++] = noisyspell_avx2_products;
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vnni")) {
        paths[n++] = noisyspell_vnni_products;
    }
    return n;
}

#elif defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>

static void noisyspell_neon_products(
    const int8_t* matrix, const int8_t* values, size_t length, int n, int32_t* sums
) {
    for (int k = 0; k < n; k += 4) {
        int32x4_t lanes[4];
        for (int r = 0; r < 4; r++) lanes[r] = vdupq_n_s32(0);
        for (size_t i = 0; i < length; i += 16) {
            int8x16_t some = vld1q_s8(values + i);
            for (int r = 0; r < 4; r++) {
                int8x16_t weights = vld1q_s8(matrix + (k + r) * length + i);
                int16x8_t low = vmull_s8(vget_low_s8(weights), vget_low_s8(some));
                lanes[r] = vpadalq_s16(lanes[r], vmlal_high_s8(low, weights, some));
            }
        }
        for (int r = 0; r < 4; r++) sums[k + r] = vaddvq_s32(lanes[r]);
    }
}

/* Every 64-bit ARM processor has NEON. */
static int noisyspell_list_products(noisyspell_products* paths) {
    paths[0] = noisyspell_portable_products;
    paths[1] = noisyspell_neon_products;
    return 2;
}

#else
static int noisyspell_list_products(noisyspell_products* paths) {
    paths[0] = noisyspell_portable_products;
    return 1;
}
#endif
