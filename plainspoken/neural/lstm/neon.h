/* The kernel for 64-bit ARM. It uses the dot-product instructions where the compiler may assume them, as on a Mac. */
#include <arm_neon.h>

#define PS_HAS_NEON
#define PS(name) ps_neon_##name
#define PS_FUNCTION static inline
#define PS_LANES 4
typedef float32x4_t PS(floats);

PS_FUNCTION float32x4_t PS(all)(float x) { return vdupq_n_f32(x); }
PS_FUNCTION float32x4_t PS(add)(float32x4_t a, float32x4_t b) { return vaddq_f32(a, b); }
PS_FUNCTION float32x4_t PS(mul)(float32x4_t a, float32x4_t b) { return vmulq_f32(a, b); }
PS_FUNCTION float32x4_t PS(div)(float32x4_t a, float32x4_t b) { return vdivq_f32(a, b); }
PS_FUNCTION float32x4_t PS(fma)(float32x4_t a, float32x4_t b, float32x4_t c) { return vfmaq_f32(c, a, b); }

PS_FUNCTION float32x4_t PS(clamp)(float32x4_t x, float limit) {
    return vminq_f32(vmaxq_f32(x, PS(all)(-limit)), PS(all)(limit));
}

/* Four bytes, four times over. */
PS_FUNCTION uint8x16_t PS(spread)(const void *from) { return vreinterpretq_u8_s32(vdupq_n_s32(ps_four_bytes(from))); }

PS_FUNCTION float32x4_t PS(from_int8)(const int8_t *from) {
    int8x8_t bytes = vreinterpret_s8_u8(vget_low_u8(PS(spread)(from)));
    return vcvtq_f32_s32(vmovl_s16(vget_low_s16(vmovl_s8(bytes))));
}

PS_FUNCTION float32x4_t PS(from_bytes)(const uint8_t *from) {
    return vcvtq_f32_u32(vmovl_u16(vget_low_u16(vmovl_u8(vget_low_u8(PS(spread)(from))))));
}

PS_FUNCTION float32x4_t PS(from_int32)(const int32_t *from) { return vcvtq_f32_s32(vld1q_s32(from)); }

PS_FUNCTION void PS(to_bytes)(uint8_t *to, float32x4_t x) {
    int16x4_t half = vmovn_s32(vaddq_s32(vcvtnq_s32_f32(vmulq_n_f32(x, 127.f)), vdupq_n_s32(PS_ZERO_BYTE)));
    uint32_t four = vget_lane_u32(vreinterpret_u32_u8(vqmovun_s16(vcombine_s16(half, half))), 0);
    memcpy(to, &four, 4);
}

/* NEON multiplies bytes of one kind, so inputs become signed. What that takes off each sum is kept after the weights. */
static void PS(arrange)(const int8_t *weights, int gates, int inputs, void *to) {
    int32_t *offsets = (int32_t *)((int8_t *)to + (size_t)gates * inputs);
    ps_arrange_in_blocks(weights, gates, inputs, to);
    for (int gate = 0; gate < gates; gate++) {
        offsets[gate] = 0;
        for (int at = 0; at < inputs; at++) offsets[gate] += PS_ZERO_BYTE * *weights++;
    }
}

PS_FUNCTION int8x16_t PS(signed_inputs)(const uint8_t *from) {
    return vreinterpretq_s8_u8(veorq_u8(PS(spread)(from), vdupq_n_u8(PS_ZERO_BYTE)));
}

#if defined(__ARM_FEATURE_DOTPROD)
#define PS_NEON_NAME "NEON with dot products"

PS_FUNCTION void PS(add_block)(const int8_t *weights, int inputs, const uint8_t *from, int32_t *to) {
    int32x4_t sums[16];
#pragma GCC unroll 16
    for (int k = 0; k < 16; k++) sums[k] = vld1q_s32(to + 4 * k);
    for (int at = 0; at < inputs; at += 4) {
        const int8x16_t four = PS(signed_inputs)(from + at);
#pragma GCC unroll 16
        for (int k = 0; k < 16; k++, weights += 16) sums[k] = vdotq_s32(sums[k], vld1q_s8(weights), four);
    }
#pragma GCC unroll 16
    for (int k = 0; k < 16; k++) vst1q_s32(to + 4 * k, sums[k]);
}
#else
#define PS_NEON_NAME "NEON"

/* Sixteen gates at a time, so that their sums stay in registers. Four products add up within 16 bits. */
PS_FUNCTION void PS(add_block)(const int8_t *weights, int inputs, const uint8_t *from, int32_t *to) {
    for (int gate = 0; gate < PS_BLOCK; gate += 16) {
        int32x4_t halves[8] = {0};
        for (int at = 0; at < inputs; at += 16) {
            int16x8_t products[8] = {0};
#pragma GCC unroll 4
            for (int next = 0; next < 16; next += 4) {
                const int8x16_t four = PS(signed_inputs)(from + at + next);
#pragma GCC unroll 4
                for (int k = 0; k < 4; k++) {
                    int8x16_t some = vld1q_s8(weights + (at + next) * PS_BLOCK + 4 * gate + 16 * k);
                    products[2 * k] = vmlal_s8(products[2 * k], vget_low_s8(some), vget_low_s8(four));
                    products[2 * k + 1] = vmlal_high_s8(products[2 * k + 1], some, four);
                }
            }
#pragma GCC unroll 8
            for (int k = 0; k < 8; k++) halves[k] = vpadalq_s16(halves[k], products[k]);
        }
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            int32_t *sums = to + gate + 4 * k;
            vst1q_s32(sums, vaddq_s32(vld1q_s32(sums), vpaddq_s32(halves[2 * k], halves[2 * k + 1])));
        }
    }
}
#endif

PS_FUNCTION void PS(sum_block)(const void *weights, int gates, int inputs, int first, const uint8_t *from, int32_t *to) {
    const int8_t *blocks = (const int8_t *)weights;
    memcpy(to, (const int32_t *)(blocks + gates * inputs) + first, PS_BLOCK * sizeof(int32_t));
    PS(add_block)(blocks + first * inputs, inputs, from, to);
}

#include "forward.h"

static const ps_kernel ps_neon = {PS_NEON_NAME, ps_neon_arrange, ps_neon_sum_block, ps_neon_run};
