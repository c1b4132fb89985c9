# cython: boundscheck=False, wraparound=False
"""Hands the network's arrays to `kernel.h`. Where this is not compiled, `layers.py` runs."""

import numpy as np

from libc.stdint cimport int8_t

from plainspoken.neural.lstm.layers import for_bytes

cdef extern from "kernel.h" nogil:
    ctypedef struct ps_pass:
        const void *weights
        const float *scale
        const float *bias
    ctypedef struct ps_network:
        int width, columns, states
        const int8_t *table
        const float *table_scale
        const float *dense
        const float *dense_bias
        const float *output
        const float *output_bias
        ps_pass passes[4]
    ctypedef struct ps_speech:
        int utterances, words, rows_a_word
        const int *lengths
        const int *rows
        const float *dense
    ctypedef struct ps_kernel:
        const char *name
        void (*arrange)(const int8_t *, int, int, void *) noexcept nogil
        int (*run)(const ps_kernel *, const ps_network *, const ps_speech *, float *) noexcept nogil
    const ps_kernel *ps_kernel_at(int)

_CACHE_LINE = 64


def names():
    """The kernels that this processor can run, the fastest first."""
    found = []
    while ps_kernel_at(len(found)):
        found.append(ps_kernel_at(len(found)).name.decode())
    return found


cdef class Kernel:
    cdef const ps_kernel *kernel
    cdef ps_network network
    cdef list owned

    def __init__(self, layers, name):
        self.kernel, self.owned = ps_kernel_at(names().index(name)), []
        self.network.columns, self.network.width = layers.dense.shape
        self.network.states = len(layers.output)
        self.network.table, self.network.table_scale = self.integers(layers.table), self.floats(layers.table_scale)
        self.network.dense, self.network.dense_bias = self.floats(layers.dense), self.floats(layers.dense_bias)
        self.network.output, self.network.output_bias = self.floats(layers.output), self.floats(layers.output_bias)
        for i, (weights, scale, bias) in enumerate(map(for_bytes, layers.passes)):
            self.network.passes[i] = ps_pass(self.arranged(weights), self.floats(scale), self.floats(bias))

    cdef const int8_t *integers(self, array) except NULL:
        cdef const int8_t[::1] flat = array.ravel()
        self.owned.append(flat)
        return &flat[0]

    cdef const float *floats(self, array) except NULL:
        cdef const float[::1] flat = array.ravel()
        self.owned.append(flat)
        return &flat[0]

    cdef const void *arranged(self, weights) except NULL:
        room = np.empty(2 * weights.size + _CACHE_LINE, np.int8)
        cdef int8_t[::1] aligned = room[-room.__array_interface__["data"][0] % _CACHE_LINE:]
        self.owned.append(aligned)
        self.kernel.arrange(self.integers(weights), weights.shape[0], weights.shape[1], &aligned[0])
        return &aligned[0]

    def run(self, const int[:, ::1] rows, const float[:, ::1] dense, const int[::1] lengths):
        """What `run_layers` gives."""
        result = np.empty((rows.shape[0], self.network.states), np.float32)
        cdef float[:, ::1] scores = result
        cdef ps_speech speech = ps_speech(
            lengths.shape[0], rows.shape[0], rows.shape[1], &lengths[0], &rows[0, 0], &dense[0, 0]
        )
        cdef int failed
        with nogil:
            failed = self.kernel.run(self.kernel, &self.network, &speech, &scores[0, 0])
        if failed:
            raise MemoryError
        return result
