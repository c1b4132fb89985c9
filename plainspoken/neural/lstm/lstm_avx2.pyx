# cython: boundscheck=False, wraparound=False
"""Hands the network's arrays to `lstm_avx2.h`. Where this is not compiled or not supported, `lstm.py` runs."""

import numpy as np

from libc.stdint cimport int8_t, uint8_t

cdef extern from "lstm_avx2.h" nogil:
    ctypedef struct ps_pass:
        const int8_t *weights
        const float *scale
        const float *bias
    int ps_supported()
    void ps_embed(int, const int8_t *, const float *, const int *, int, const float *, const float *, const float *,
                  int, uint8_t *)
    void ps_run_pass(int, ps_pass, const uint8_t *, int, int, int, uint8_t *)
    float ps_output(int, const uint8_t *, const float *)


def supported():
    return bool(ps_supported())


def _in_blocks(weights):
    """The kernel's order, starting on a cache line."""
    gates, inputs = weights.shape
    room = np.empty(weights.size + 64, np.int8)
    blocks = room[-room.__array_interface__["data"][0] % 64:][:weights.size]
    blocks[:] = weights.reshape(gates // 64, 64, inputs // 4, 4).transpose(0, 2, 1, 3).ravel()
    return blocks


cdef class Kernel:
    cdef ps_pass passes[4]
    cdef list owned
    cdef const int8_t[:, ::1] table
    cdef const float[::1] table_scale, dense_bias, output_bias
    cdef const float[:, ::1] dense, output

    def __init__(self, layers):
        cdef const int8_t[::1] blocks
        cdef const float[::1] scales, biases
        self.table, self.table_scale, self.dense, self.dense_bias, self.output, self.output_bias = layers[:6]
        self.owned = []
        for i, (weights, scale, bias) in enumerate(layers.passes):
            blocks, scales = _in_blocks(weights), scale / np.float32(127)
            # The bias takes back the 128 that every input byte carries.
            biases = (bias - 128 / 127 * scale * weights.sum(axis=1)).astype(np.float32)
            self.owned += [blocks, scales, biases]
            self.passes[i] = ps_pass(&blocks[0], &scales[0], &biases[0])

    def run(self, const int[:, ::1] rows, const float[:, ::1] dense, const int[::1] lengths):
        cdef int width = self.table.shape[1], i, k, at, state, words = rows.shape[0]
        scores_array = np.empty((words, self.output.shape[0]), np.float32)
        cdef float[:, ::1] scores = scores_array
        cdef uint8_t[:, ::1] first = np.empty((words + 1, width), np.uint8)
        cdef uint8_t[:, ::1] second = np.empty((words + 1, 2 * width), np.uint8)
        cdef uint8_t[:, ::1] third = np.empty((words + 1, 2 * width), np.uint8)
        with nogil:
            for i in range(words):
                ps_embed(width, &self.table[0, 0], &self.table_scale[0], &rows[i, 0], rows.shape[1], &self.dense[0, 0],
                         &self.dense_bias[0], &dense[i, 0], dense.shape[1], &first[i, 0])
            # Pass by pass, so that one set of weights stays in the cache.
            for k in range(4):
                at = 0
                for i in range(lengths.shape[0]):
                    if k < 2:
                        ps_run_pass(width, self.passes[k], &first[at, 0], width, lengths[i], k % 2, &second[at, 0])
                    else:
                        ps_run_pass(width, self.passes[k], &second[at, 0], 2 * width, lengths[i], k % 2, &third[at, 0])
                    at += lengths[i]
            for i in range(words):
                for state in range(scores.shape[1]):
                    scores[i, state] = self.output_bias[state] + ps_output(2 * width, &third[i, 0], &self.output[state, 0])
        return scores_array
