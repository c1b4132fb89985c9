/* The forward pass of layers.py in integer arithmetic, and the kernels that this processor can run it with.
 *
 * forward.h holds the pass. Each kernel defines a few operations for its instruction set, and then includes it.
 * An activation in [-1, 1] travels as a byte, 128 + round(127 x), and a gate's weights lie within 63 of zero.
 * Sums of their products are exact, and every kernel rounds floats at the same steps. So a score depends neither on
 * the kernel nor on what else is in the batch.
 */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A kernel works on so many gates at once, which is why a layer's width must be a multiple of 16. */
#define PS_BLOCK 64
/* So many utterances advance together, and share each block of weights while it is in the nearest cache. */
#define PS_ABREAST 8
#define PS_ZERO_BYTE 128

/* One direction of one layer. */
typedef struct {
    const void *weights; /* As the kernel's `arrange` left them. */
    const float *scale, *bias;
} ps_pass;

typedef struct {
    int width, columns, states;
    const int8_t *table;
    const float *table_scale, *dense, *dense_bias, *output, *output_bias;
    ps_pass passes[4];
} ps_network;

/* Utterances that lie end to end. */
typedef struct {
    int utterances, words, rows_a_word;
    const int *lengths, *rows;
    const float *dense;
} ps_speech;

/* An utterance on its way through a pass. */
typedef struct {
    size_t word;
    int words_left;
    float *cell;
    int32_t *sums;
    uint8_t *joined; /* The word's input, and then the state. */
} ps_runner;

typedef struct ps_kernel {
    const char *name;
    /* Puts weights [gates][inputs] in the kernel's own order. `to` has room for two bytes a weight. */
    void (*arrange)(const int8_t *weights, int gates, int inputs, void *to);
    /* The weighted sums of the bytes `from`, for the block of gates that begins at `first`. */
    void (*sum_block)(const void *weights, int gates, int inputs, int first, const uint8_t *from, int32_t *to);
    /* Fills scores [words][states]. Returns 0, or -1 for lack of memory. */
    int (*run)(const struct ps_kernel *kernel, const ps_network *network, const ps_speech *speech, float *scores);
} ps_kernel;

static inline int32_t ps_four_bytes(const void *from) {
    int32_t four;
    memcpy(&four, from, 4);
    return four;
}

/* The order that the vector kernels read: four inputs of each gate of a block, then the next four. */
static inline void ps_arrange_in_blocks(const int8_t *weights, int gates, int inputs, void *to) {
    int8_t *next = (int8_t *)to;
    for (int block = 0; block < gates; block += PS_BLOCK)
        for (int at = 0; at < inputs; at += 4)
            for (int gate = block; gate < block + PS_BLOCK; gate++, next += 4)
                memcpy(next, weights + (size_t)gate * inputs + at, 4);
}

#include "plain.h"
#if (defined(__GNUC__) && defined(__x86_64__)) || (defined(_M_X64) && !defined(_M_ARM64EC) && !defined(__clang__))
#include "avx2.h"
#elif defined(__GNUC__) && defined(__aarch64__) && !defined(__AARCH64EB__)
#include "neon.h"
#endif

/* The fastest kernel is number 0. Past the last one comes NULL. */
static const ps_kernel *ps_kernel_at(int number) {
#if defined(PS_HAS_VNNI)
    if (ps_vnni_runs_here() && number-- == 0) return &ps_vnni;
#endif
#if defined(PS_HAS_AVX2)
    if (ps_avx2_runs_here() && number-- == 0) return &ps_avx2;
#elif defined(PS_HAS_NEON)
    if (number-- == 0) return &ps_neon;
#endif
    return number == 0 ? &ps_plain : NULL;
}
