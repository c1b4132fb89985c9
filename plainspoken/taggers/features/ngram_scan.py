# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Query a language model at every word of many utterances."""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.plainspoken.lm.automaton import LanguageModel
else:
    from plainspoken.lm.automaton import LanguageModel


def scan(
    lm: LanguageModel, words: cython.longlong[::1], starts: cython.longlong[::1], costs: cython.double[:, ::1]
) -> None:
    """Row `k` of `costs` gets each word's cost given the `k` before it; the last row, the cost of ending after it."""
    order: cython.int = costs.shape[0] - 1
    states: cython.int[::1] = np.zeros(order + 1, np.int32)
    u: cython.Py_ssize_t
    t: cython.Py_ssize_t
    k: cython.int
    for u in range(starts.shape[0] - 1):
        for k in range(1, order):
            states[k] = lm.begin
        for t in range(starts[u], starts[u + 1]):
            for k in range(order - 1, -1, -1):
                costs[k, t], states[k + 1] = lm.step(states[k], words[t])
            costs[order, t] = lm.step(states[order - 1], lm.end)[0]


def sentence_costs(
    lm: LanguageModel, words: cython.longlong[::1], starts: cython.longlong[::1], costs: cython.double[::1]
) -> None:
    u: cython.Py_ssize_t
    t: cython.Py_ssize_t
    state: cython.int
    cost: cython.double
    for u in range(starts.shape[0] - 1):
        state = lm.begin
        for t in range(starts[u], starts[u + 1]):
            cost, state = lm.step(state, words[t])
            costs[u] += cost
        costs[u] += lm.step(state, lm.end)[0]
