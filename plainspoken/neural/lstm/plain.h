/* The kernel for any processor and C99 compiler: a float at a time, in loops that a compiler can vectorize. */
#include <math.h>

#define PS(name) ps_plain_##name
#define PS_FUNCTION static inline
#define PS_LANES 1
typedef float PS(floats);

PS_FUNCTION float PS(all)(float x) { return x; }
PS_FUNCTION float PS(add)(float a, float b) { return a + b; }
PS_FUNCTION float PS(mul)(float a, float b) { return a * b; }
PS_FUNCTION float PS(div)(float a, float b) { return a / b; }

PS_FUNCTION float PS(fma)(float a, float b, float c) {
#if defined(FP_FAST_FMAF)
    return fmaf(a, b, c);
#else
    return (float)((double)a * b + c); /* A double holds the product exactly, and is far quicker than the call. */
#endif
}

PS_FUNCTION int32_t PS(bits)(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* On the bits, since a comparison of floats may trap and so keeps a loop from being vectorized. */
PS_FUNCTION float PS(clamp)(float x, float limit) {
    const int32_t size = PS(bits)(x) & INT32_MAX, most = PS(bits)(limit);
    const int32_t bits = (PS(bits)(x) & INT32_MIN) | (size < most ? size : most);
    memcpy(&x, &bits, sizeof x);
    return x;
}

PS_FUNCTION float PS(from_int8)(const int8_t *from) { return *from; }

PS_FUNCTION float PS(from_bytes)(const uint8_t *from) { return *from; }

PS_FUNCTION float PS(from_int32)(const int32_t *from) { return (float)*from; }

/* Floats this large are whole numbers, so the sum rounds to the nearest, which its lowest bits then hold. */
PS_FUNCTION void PS(to_bytes)(uint8_t *to, float x) {
    const float scaled = x * 127.f, whole_numbers_only = (3 << 22) + PS_ZERO_BYTE;
    *to = (uint8_t)PS(bits)(scaled + whole_numbers_only);
}

/* Products of 16-bit numbers are what every vector unit can add up. */
static void PS(arrange)(const int8_t *weights, int gates, int inputs, void *to) {
    for (size_t at = 0; at < (size_t)gates * inputs; at++) ((int16_t *)to)[at] = weights[at];
}

/* Eight gates at a time share the work of reading the inputs. */
PS_FUNCTION void PS(sum_block)(const void *weights, int gates, int inputs, int first, const uint8_t *from, int32_t *to) {
    for (int gate = 0; gate < PS_BLOCK; gate += 8) {
        const int16_t *rows = (const int16_t *)weights + (first + gate) * inputs;
        int32_t sums[8] = {0};
        for (ptrdiff_t at = 0; at < inputs; at++) {
            const int16_t input = from[at];
#pragma GCC unroll 8
            for (ptrdiff_t k = 0; k < 8; k++) sums[k] += rows[k * inputs + at] * input;
        }
        memcpy(to + gate, sums, sizeof sums);
    }
}

#include "forward.h"

static const ps_kernel ps_plain = {"plain C", ps_plain_arrange, ps_plain_sum_block, ps_plain_run};
