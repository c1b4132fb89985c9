/* The forward pass of lstm.py in AVX2 integer arithmetic.
 *
 * An activation in [-1, 1] travels as a byte, 128 + round(127 x). Weights are laid out in blocks of 8 gates by
 * 4 inputs, 8 blocks side by side. Sums are exact, so a score does not depend on what else is in the batch.
 * The width must be a multiple of 16.
 */
#include <stdint.h>
#include <string.h>

typedef struct {
    const int8_t *weights;
    const float *scale, *bias;
} ps_pass;

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>
#define PS_AVX2 static __attribute__((target("avx2,fma")))

static int ps_supported(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }

/* Lambert's continued fraction: within 1e-4, far finer than a byte. */
PS_AVX2 inline __m256 ps_tanh(__m256 x) {
    x = _mm256_min_ps(_mm256_max_ps(x, _mm256_set1_ps(-4.97f)), _mm256_set1_ps(4.97f));
    __m256 s = x * x;
    return x * (135135.f + s * (17325.f + s * (378.f + s))) / (135135.f + s * (62370.f + s * (3150.f + s * 28.f)));
}

PS_AVX2 inline __m256 ps_sigmoid(__m256 x) { return ps_tanh(x * .5f) * .5f + .5f; }

PS_AVX2 inline void ps_store_bytes(uint8_t *to, __m256 x) {
    __m256i whole = _mm256_add_epi32(_mm256_cvtps_epi32(x * 127.f), _mm256_set1_epi32(128));
    __m128i half = _mm_packs_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256(whole, 1));
    _mm_storel_epi64((__m128i *)to, _mm_packus_epi16(half, half));
}

/* One word's input to the first layer. */
PS_AVX2 void ps_embed(int width, const int8_t *table, const float *table_scale, const int *rows, int row_count,
                      const float *weights, const float *bias, const float *dense, int columns, uint8_t *to) {
    int used[columns], count = 0;
    for (int c = 0; c < columns; c++) {
        used[count] = c;
        count += dense[c] != 0;
    }
    for (int at = 0; at < width; at += 16) {
        __m256 sums[2] = {_mm256_loadu_ps(bias + at), _mm256_loadu_ps(bias + at + 8)};
        for (int r = 0; r < row_count; r++)
            for (int k = 0; k < 2; k++) {
                __m128i bytes = _mm_loadl_epi64((const __m128i *)(table + (size_t)rows[r] * width + at + 8 * k));
                sums[k] += _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(bytes)) * table_scale[rows[r]];
            }
        for (int u = 0; u < count; u++)
            for (int k = 0; k < 2; k++)
                sums[k] += _mm256_loadu_ps(weights + used[u] * width + at + 8 * k) * dense[used[u]];
        for (int k = 0; k < 2; k++) ps_store_bytes(to + at + 8 * k, ps_tanh(sums[k]));
    }
}

/* One direction of one layer over one utterance. `to` has room for both directions side by side. */
PS_AVX2 void ps_run_pass(int width, ps_pass pass, const uint8_t *from, int inputs, int length, int backward, uint8_t *to) {
    uint8_t joined[inputs + width];
    float cell[width], gates[4 * width];
    const __m256i ones = _mm256_set1_epi16(1);
    memset(joined + inputs, 128, width);
    memset(cell, 0, sizeof cell);
    for (int step = 0; step < length; step++) {
        size_t word = backward ? length - 1 - step : step;
        const __m256i *block = (const __m256i *)pass.weights;
        memcpy(joined, from + word * inputs, inputs);
        for (int gate = 0; gate < 4 * width; gate += 64) {
            __m256i sums[8] = {0};
            for (int at = 0; at < inputs + width; at += 4) {
                int32_t four;
                memcpy(&four, joined + at, 4);
                __m256i spread = _mm256_set1_epi32(four);
                for (int k = 0; k < 8; k++)
                    sums[k] = _mm256_add_epi32(
                        sums[k], _mm256_madd_epi16(_mm256_maddubs_epi16(spread, _mm256_loadu_si256(block++)), ones));
            }
            for (int k = 0, g = gate; k < 8; k++, g += 8)
                _mm256_storeu_ps(gates + g, _mm256_cvtepi32_ps(sums[k]) * _mm256_loadu_ps(pass.scale + g) +
                                                _mm256_loadu_ps(pass.bias + g));
        }
        for (int at = 0; at < width; at += 8)
            _mm256_storeu_ps(cell + at,
                             ps_sigmoid(_mm256_loadu_ps(gates + width + at)) * _mm256_loadu_ps(cell + at) +
                                 ps_sigmoid(_mm256_loadu_ps(gates + at)) * ps_tanh(_mm256_loadu_ps(gates + 2 * width + at)));
        for (int at = 0; at < width; at += 8)
            ps_store_bytes(joined + inputs + at,
                           ps_sigmoid(_mm256_loadu_ps(gates + 3 * width + at)) * ps_tanh(_mm256_loadu_ps(cell + at)));
        memcpy(to + (2 * word + backward) * width, joined + inputs, width);
    }
}

/* One word's score for one state. */
PS_AVX2 float ps_output(int inputs, const uint8_t *from, const float *weights) {
    __m256 sum = _mm256_setzero_ps();
    for (int at = 0; at < inputs; at += 8) {
        __m256 values = _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)(from + at))));
        sum += (values - 128.f) * _mm256_loadu_ps(weights + at);
    }
    return (sum[0] + sum[1] + sum[2] + sum[3] + sum[4] + sum[5] + sum[6] + sum[7]) / 127.f;
}

#else
static int ps_supported(void) { return 0; }
#define ps_embed(...)
#define ps_run_pass(...)
#define ps_output(...) 0
#endif
