# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The inner loops of `chain`. A clique's index is `state * labels + label`, and modulo `states` the next state."""

import cython
import numpy as np


def best_paths(
    cliques: cython.float[:, ::1],
    starts: cython.longlong[::1],
    labels: cython.int,
    paths: cython.uchar[:, ::1],
    scores: cython.double[:, ::1],
) -> None:
    """The best paths of each utterance, in order. Exact, since prefixes are ranked by their best completion."""
    states: cython.int = cliques.shape[1] // labels
    wanted: cython.int = paths.shape[0]
    ahead: cython.double[:, ::1] = np.zeros((cliques.shape[0] + 1, states))
    came_from: cython.int[:, ::1] = np.empty((cliques.shape[0], wanted), np.int32)
    clique_at: cython.int[:, ::1] = np.empty((cliques.shape[0], wanted), np.int32)
    totals: cython.double[:, ::1] = np.empty((2, wanted))
    following: cython.longlong[::1] = np.arange(cliques.shape[1], dtype=np.int64) % states
    u: cython.Py_ssize_t
    t: cython.Py_ssize_t
    state: cython.int
    clique: cython.int
    k: cython.int
    place: cython.int
    alive: cython.int
    found: cython.int
    best: cython.double
    total: cython.double
    for u in range(starts.shape[0] - 1):
        for t in range(starts[u + 1] - 1, starts[u] - 1, -1):
            for state in range(states):
                best = -1e300
                for clique in range(state * labels, (state + 1) * labels):
                    best = max(best, cliques[t, clique] + ahead[t + 1, following[clique]])
                ahead[t, state] = best
        alive = 1
        totals[0, 0] = ahead[starts[u], 0]
        for t in range(starts[u], starts[u + 1]):
            found = 0
            for k in range(alive):
                state = following[clique_at[t - 1, k]] if t > starts[u] else 0
                for clique in range(state * labels, (state + 1) * labels):
                    total = totals[0, k] - ahead[t, state] + cliques[t, clique] + ahead[t + 1, following[clique]]
                    if found == wanted and total <= totals[1, found - 1]:
                        continue
                    found = min(found + 1, wanted)
                    place = found - 1
                    while place > 0 and totals[1, place - 1] < total:
                        totals[1, place] = totals[1, place - 1]
                        came_from[t, place] = came_from[t, place - 1]
                        clique_at[t, place] = clique_at[t, place - 1]
                        place -= 1
                    totals[1, place] = total
                    came_from[t, place] = k
                    clique_at[t, place] = clique
            alive = found
            for k in range(alive):
                totals[0, k] = totals[1, k]
        for k in range(alive):
            scores[u, k] = totals[0, k]
            place = k
            for t in range(starts[u + 1] - 1, starts[u] - 1, -1):
                paths[k, t] = clique_at[t, place] % labels
                place = came_from[t, place]


def forward_backward(
    factors: cython.float[:, ::1],
    starts: cython.longlong[::1],
    posteriors: cython.double[:, ::1],
    scales: cython.double[::1],
) -> None:
    """Label posteriors from exponentiated cliques. The product of an utterance's `scales` is its partition function."""
    labels: cython.int = posteriors.shape[1]
    states: cython.int = factors.shape[1] // labels
    forward: cython.double[:, ::1] = np.zeros((factors.shape[0] + 1, states))
    backward: cython.double[:, ::1] = np.empty((2, states))
    following: cython.longlong[::1] = np.arange(factors.shape[1], dtype=np.int64) % states
    u: cython.Py_ssize_t
    t: cython.Py_ssize_t
    state: cython.int
    clique: cython.int
    label: cython.int
    total: cython.double
    mass: cython.double
    for u in range(starts.shape[0] - 1):
        for state in range(states):
            forward[starts[u], state] = 1.0 if state == 0 else 0.0
            backward[starts[u + 1] % 2, state] = 1.0
        for t in range(starts[u], starts[u + 1]):
            for state in range(states):
                for clique in range(state * labels, (state + 1) * labels):
                    forward[t + 1, following[clique]] += forward[t, state] * factors[t, clique]
            total = 0.0
            for state in range(states):
                total += forward[t + 1, state]
            for state in range(states):
                forward[t + 1, state] /= total
            scales[t] = total
        for t in range(starts[u + 1] - 1, starts[u] - 1, -1):
            for state in range(states):
                total = 0.0
                for label in range(labels):
                    clique = state * labels + label
                    mass = factors[t, clique] * backward[(t + 1) % 2, following[clique]]
                    posteriors[t, label] += forward[t, state] * mass
                    total += mass
                backward[t % 2, state] = total / scales[t]
            for label in range(labels):
                posteriors[t, label] /= scales[t]
