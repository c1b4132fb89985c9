/* The kernel for x86-64 with AVX2 and FMA. */
#include <immintrin.h>

#if defined(__GNUC__)
#define PS_FUNCTION static inline __attribute__((target("avx2,fma")))

static int ps_avx2_runs_here(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
#else
#include <intrin.h>
#define PS_FUNCTION static inline

static int ps_avx2_runs_here(void) {
    const int fma_xsave_avx = 1 << 12 | 1 << 27 | 1 << 28, saves_vectors = 6, avx2 = 1 << 5;
    int basic[4], extended[4];
    __cpuid(basic, 1);
    __cpuidex(extended, 7, 0);
    return (basic[2] & fma_xsave_avx) == fma_xsave_avx && (_xgetbv(0) & saves_vectors) == saves_vectors &&
           (extended[1] & avx2);
}
#endif

#define PS_HAS_AVX2
#define PS(name) ps_avx2_##name
#define PS_LANES 8
typedef __m256 PS(floats);

PS_FUNCTION __m256 PS(all)(float x) { return _mm256_set1_ps(x); }
PS_FUNCTION __m256 PS(add)(__m256 a, __m256 b) { return _mm256_add_ps(a, b); }
PS_FUNCTION __m256 PS(mul)(__m256 a, __m256 b) { return _mm256_mul_ps(a, b); }
PS_FUNCTION __m256 PS(div)(__m256 a, __m256 b) { return _mm256_div_ps(a, b); }
PS_FUNCTION __m256 PS(fma)(__m256 a, __m256 b, __m256 c) { return _mm256_fmadd_ps(a, b, c); }

PS_FUNCTION __m256 PS(clamp)(__m256 x, float limit) {
    return _mm256_min_ps(_mm256_max_ps(x, PS(all)(-limit)), PS(all)(limit));
}

PS_FUNCTION __m256 PS(from_int8)(const int8_t *from) {
    return _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)from)));
}

PS_FUNCTION __m256 PS(from_bytes)(const uint8_t *from) {
    return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)from)));
}

PS_FUNCTION __m256 PS(from_int32)(const int32_t *from) {
    return _mm256_cvtepi32_ps(_mm256_loadu_si256((const __m256i *)from));
}

PS_FUNCTION void PS(to_bytes)(uint8_t *to, __m256 x) {
    __m256i whole = _mm256_add_epi32(_mm256_cvtps_epi32(PS(mul)(x, PS(all)(127.f))), _mm256_set1_epi32(PS_ZERO_BYTE));
    __m128i half = _mm_packs_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256(whole, 1));
    _mm_storel_epi64((__m128i *)to, _mm_packus_epi16(half, half));
}

PS_FUNCTION void PS(sum_block)(const void *weights, int gates, int inputs, int first, const uint8_t *from, int32_t *to) {
    const __m256i ones = _mm256_set1_epi16(1), *next = (const __m256i *)((const int8_t *)weights + first * inputs);
    __m256i sums[8] = {0};
    for (int at = 0; at < inputs; at += 4) {
        const __m256i spread = _mm256_set1_epi32(ps_four_bytes(from + at));
#pragma GCC unroll 8
        for (int k = 0; k < 8; k++) {
            __m256i pairs = _mm256_maddubs_epi16(spread, _mm256_loadu_si256(next++));
            sums[k] = _mm256_add_epi32(sums[k], _mm256_madd_epi16(pairs, ones));
        }
    }
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) _mm256_storeu_si256((__m256i *)to + k, sums[k]);
}

#include "forward.h"

static const ps_kernel ps_avx2 = {"AVX2", ps_arrange_in_blocks, ps_avx2_sum_block, ps_avx2_run};

#if __GNUC__ >= 9 || __clang_major__ >= 12
#define PS_HAS_VNNI

static int ps_vnni_runs_here(void) { return ps_avx2_runs_here() && __builtin_cpu_supports("avx512vnni"); }

/* Newer processors multiply bytes and add them up in one instruction. Two sets of sums hide its delay. */
__attribute__((target("avx512f,avx512vnni")))
static void ps_vnni_sum_block(const void *weights, int gates, int inputs, int first, const uint8_t *from, int32_t *to) {
    const int8_t *next = (const int8_t *)weights + first * inputs;
    __m512i sums[8] = {0};
    for (int at = 0; at < inputs; at += 8)
#pragma GCC unroll 8
        for (int k = 0; k < 8; k++, next += 64) {
            const __m512i spread = _mm512_set1_epi32(ps_four_bytes(from + at + k / 4 * 4));
            sums[k] = _mm512_dpbusd_epi32(sums[k], spread, _mm512_loadu_si512(next));
        }
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) _mm512_storeu_si512(to + 16 * k, _mm512_add_epi32(sums[k], sums[k + 4]));
}

static const ps_kernel ps_vnni = {"AVX2 with VNNI", ps_arrange_in_blocks, ps_vnni_sum_block, ps_avx2_run};
#endif
