/* The forward pass, included once by each kernel. The kernel has defined:
 *
 *   PS(name)     its own name for a function or type     PS_FUNCTION  how to declare a function
 *   PS(floats)   a vector of floats                      PS_LANES     how many that holds: 1, 4 or 8
 *
 * and the functions all, add, mul, div, fma, clamp, from_int8, from_bytes, from_int32 and to_bytes.
 */

PS_FUNCTION PS(floats) PS(load)(const float *from) {
    PS(floats) x;
    memcpy(&x, from, sizeof x);
    return x;
}

PS_FUNCTION void PS(store)(float *to, PS(floats) x) { memcpy(to, &x, sizeof x); }

/* Lambert's continued fraction: within 1e-4, far finer than a byte. It reaches 1 at 4.97. */
PS_FUNCTION PS(floats) PS(tanh)(PS(floats) x) {
    x = PS(clamp)(x, 4.97f);
    PS(floats) s = PS(mul)(x, x);
    PS(floats) above = PS(fma)(s, PS(add)(s, PS(all)(378.f)), PS(all)(17325.f));
    PS(floats) below = PS(fma)(s, PS(fma)(s, PS(all)(28.f), PS(all)(3150.f)), PS(all)(62370.f));
    return PS(div)(PS(mul)(x, PS(fma)(s, above, PS(all)(135135.f))), PS(fma)(s, below, PS(all)(135135.f)));
}

/* Halving is exact, so it does not matter whether a compiler fuses it with the sum. */
PS_FUNCTION PS(floats) PS(sigmoid)(PS(floats) x) {
    const PS(floats) half = PS(all)(.5f);
    return PS(add)(PS(mul)(PS(tanh)(PS(mul)(x, half)), half), half);
}

/* One word's input to the first layer. */
PS_FUNCTION void PS(embed)(const ps_network *network, const ps_speech *speech, size_t word, float *sums, uint8_t *to) {
    const int width = network->width, *rows = speech->rows + word * speech->rows_a_word;
    const float *dense = speech->dense + word * network->columns;
    memcpy(sums, network->dense_bias, width * sizeof(float));
    for (int r = 0; r < speech->rows_a_word; r++) {
        const int8_t *row = network->table + (size_t)rows[r] * width;
        const PS(floats) scale = PS(all)(network->table_scale[rows[r]]);
        for (int at = 0; at < width; at += PS_LANES)
            PS(store)(sums + at, PS(fma)(PS(from_int8)(row + at), scale, PS(load)(sums + at)));
    }
    for (int column = 0; column < network->columns; column++) {
        if (dense[column] == 0) continue;
        const float *weights = network->dense + (size_t)column * width;
        const PS(floats) value = PS(all)(dense[column]);
        for (int at = 0; at < width; at += PS_LANES)
            PS(store)(sums + at, PS(fma)(PS(load)(weights + at), value, PS(load)(sums + at)));
    }
    for (int at = 0; at < width; at += PS_LANES) PS(to_bytes)(to + at, PS(tanh)(PS(load)(sums + at)));
}

/* From the gates' sums to the cell, and to the new state in `to`. */
PS_FUNCTION void PS(step)(int width, const ps_pass *pass, const int32_t *sums, float *gates, float *cell, uint8_t *to) {
    const float *scale = pass->scale, *bias = pass->bias;
    const float *admit = gates, *retain = admit + width, *news = retain + width, *emit = news + width;
    for (int at = 0; at < 4 * width; at += PS_LANES)
        PS(store)(gates + at, PS(fma)(PS(from_int32)(sums + at), PS(load)(scale + at), PS(load)(bias + at)));
    for (int at = 0; at < width; at += PS_LANES) {
        PS(floats) admitted = PS(mul)(PS(sigmoid)(PS(load)(admit + at)), PS(tanh)(PS(load)(news + at)));
        PS(store)(cell + at, PS(fma)(PS(sigmoid)(PS(load)(retain + at)), PS(load)(cell + at), admitted));
    }
    for (int at = 0; at < width; at += PS_LANES)
        PS(to_bytes)(to + at, PS(mul)(PS(sigmoid)(PS(load)(emit + at)), PS(tanh)(PS(load)(cell + at))));
}

/* One direction of one layer, for all the speech. `to` has room for both directions side by side. */
PS_FUNCTION void PS(run_pass)(const ps_kernel *kernel, int width, const ps_pass *pass, const ps_speech *speech,
                              int backward, const uint8_t *from, int inputs, float *scratch, uint8_t *to) {
    ps_runner runners[PS_ABREAST];
    float *gates = scratch;
    for (int k = 0; k < PS_ABREAST; k++) {
        runners[k].cell = scratch + (4 + 6 * k) * width;
        runners[k].sums = (int32_t *)(runners[k].cell + width);
        runners[k].joined = (uint8_t *)(runners[k].sums + 4 * width);
    }
    size_t words_begun = 0;
    int running = 0, begun = 0;
    while (running || begun < speech->utterances) {
        while (running < PS_ABREAST && begun < speech->utterances) {
            ps_runner *runner = runners + running;
            runner->words_left = speech->lengths[begun++];
            runner->word = backward ? words_begun + runner->words_left - 1 : words_begun;
            memset(runner->joined + inputs, PS_ZERO_BYTE, width);
            memset(runner->cell, 0, width * sizeof(float));
            words_begun += runner->words_left;
            running += runner->words_left > 0;
        }
        for (int k = 0; k < running; k++) memcpy(runners[k].joined, from + runners[k].word * inputs, inputs);
        for (int first = 0; first < 4 * width; first += PS_BLOCK)
            for (ps_runner *runner = runners; runner < runners + running; runner++)
                kernel->sum_block(pass->weights, 4 * width, inputs + width, first, runner->joined, runner->sums + first);
        for (int k = running - 1; k >= 0; k--) {
            ps_runner runner = runners[k];
            PS(step)(width, pass, runner.sums, gates, runner.cell, runner.joined + inputs);
            memcpy(to + (2 * runner.word + backward) * width, runner.joined + inputs, width);
            runner.word += backward ? -1 : 1;
            /* One that has finished changes places with the last, which has had its turn. */
            const int place = --runner.words_left ? k : --running;
            runners[k] = runners[place];
            runners[place] = runner;
        }
    }
}

/* One word's score for one state. There are eight partial sums however wide a vector is. */
PS_FUNCTION float PS(output)(int inputs, const uint8_t *from, const float *weights) {
    float parts[8] = {0}, total = 0;
    for (int at = 0; at < inputs; at += 8)
        for (int k = 0; k < 8; k += PS_LANES) {
            PS(floats) values = PS(add)(PS(from_bytes)(from + at + k), PS(all)(-PS_ZERO_BYTE));
            PS(store)(parts + k, PS(fma)(values, PS(load)(weights + at + k), PS(load)(parts + k)));
        }
    for (int k = 0; k < 8; k++) total += parts[k];
    return total / 127.f;
}

PS_FUNCTION int PS(run)(const ps_kernel *kernel, const ps_network *network, const ps_speech *speech, float *scores) {
    const int width = network->width, states = network->states;
    const size_t words = speech->words;
    /* Four gates; and for each runner a cell, four sums, and the bytes of a step's input. */
    float *scratch = (float *)malloc((4 + 6 * PS_ABREAST) * width * sizeof(float));
    /* Each word's input, and the two directions of each layer. */
    uint8_t *embedded = (uint8_t *)malloc((1 + 2 + 2) * words * width + 1);
    const int has_room = scratch && embedded;
    if (has_room) {
        uint8_t *lower = embedded + words * width, *upper = lower + 2 * words * width;
        for (size_t word = 0; word < words; word++) PS(embed)(network, speech, word, scratch, embedded + word * width);
        for (int k = 0; k < 4; k++) {
            const int is_upper = k >= 2, backward = k % 2;
            PS(run_pass)(kernel, width, network->passes + k, speech, backward, is_upper ? lower : embedded,
                         is_upper ? 2 * width : width, scratch, is_upper ? upper : lower);
        }
        for (size_t word = 0; word < words; word++)
            for (int state = 0; state < states; state++)
                *scores++ = network->output_bias[state] +
                            PS(output)(2 * width, upper + 2 * word * width, network->output + 2 * state * width);
    }
    free(scratch);
    free(embedded);
    return has_room ? 0 : -1;
}

#undef PS
#undef PS_FUNCTION
#undef PS_LANES
