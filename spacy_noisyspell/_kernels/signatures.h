/* Finds the words whose letters, a bit for each, are near enough to a typed word's. */
#include <stdint.h>

#if defined(__GNUC__)
#define NOISYSPELL_INLINE static inline __attribute__((always_inline))
#else
#define NOISYSPELL_INLINE static inline
#endif

/* What is left of `bits` once up to three are forgiven. No branch, so that it vectorises. */
NOISYSPELL_INLINE uint32_t noisyspell_beyond(uint32_t bits, uint32_t allowed) {
    bits &= bits - (allowed > 0);
    bits &= bits - (allowed > 1);
    return bits & (bits - (allowed > 2));
}

/* A bit for each of up to 32 signatures that lacks at most `lost` of the wanted bits, and has at
   most `gained` others. */
NOISYSPELL_INLINE uint32_t noisyspell_near(
    const uint32_t* block, int size, uint32_t wanted, uint32_t lost, uint32_t gained
) {
    uint32_t misses[32], any = 0, hits = 0;
    for (int k = 0; k < size; k++) {
        misses[k] = noisyspell_beyond(wanted & ~block[k], lost)
            | noisyspell_beyond(block[k] & ~wanted, gained);
        any |= misses[k] == 0;
    }
    for (int k = 0; any && k < size; k++) hits |= (uint32_t)(misses[k] == 0) << k;
    return hits;
}

#if defined(__GNUC__) && defined(__x86_64__)
__attribute__((target("avx2"))) static uint32_t noisyspell_avx2_near(
    const uint32_t* block, uint32_t wanted, uint32_t lost, uint32_t gained
) {
    return noisyspell_near(block, 32, wanted, lost, gained);
}
#endif

static inline uint32_t noisyspell_near_signatures(
    const uint32_t* block, int size, uint32_t wanted, uint32_t lost, uint32_t gained
) {
#if defined(__GNUC__) && defined(__x86_64__)
    if (size == 32 && __builtin_cpu_supports("avx2")) {
        return noisyspell_avx2_near(block, wanted, lost, gained);
    }
#endif
    return noisyspell_near(block, size, wanted, lost, gained);
}

static inline int noisyspell_lowest_bit(uint32_t bits) {
#if defined(__GNUC__)
    return __builtin_ctz(bits);
#else
    int place = 0;
    while (!(bits >> place & 1)) place++;
    return place;
#endif
}
