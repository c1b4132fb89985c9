/* Runs a kernel without Python, so that an emulator can: the network and speech come in, and the scores go out. */
#include <stdio.h>

#include "kernel.h"

/* An array is its size in bytes, and then those. */
static void *next_array(void) {
    int32_t size;
    if (fread(&size, sizeof size, 1, stdin) != 1) abort();
    void *array = malloc(size);
    if (fread(array, size, 1, stdin) != 1) abort();
    return array;
}

int main(int count, char **arguments) {
    const ps_kernel *kernel = ps_kernel_at(atoi(arguments[count - 1]));
    const int *sizes = next_array();
    ps_network network = {.width = sizes[0], .columns = sizes[1], .states = sizes[2]};
    ps_speech speech = {.utterances = sizes[3], .words = sizes[4], .rows_a_word = sizes[5]};
    network.table = next_array();
    network.table_scale = next_array();
    network.dense = next_array();
    network.dense_bias = next_array();
    network.output = next_array();
    network.output_bias = next_array();
    for (int k = 0; k < 4; k++) {
        const int gates = 4 * network.width, inputs = (k < 2 ? 2 : 3) * network.width;
        void *arranged = malloc(2 * gates * inputs);
        kernel->arrange(next_array(), gates, inputs, arranged);
        network.passes[k].weights = arranged;
        network.passes[k].scale = next_array();
        network.passes[k].bias = next_array();
    }
    speech.rows = next_array();
    speech.dense = next_array();
    speech.lengths = next_array();
    float *scores = malloc(sizeof(float) * speech.words * network.states);
    if (kernel->run(kernel, &network, &speech, scores)) abort();
    printf("%s\n", kernel->name);
    fwrite(scores, sizeof(float) * network.states, speech.words, stdout);
    return 0;
}
