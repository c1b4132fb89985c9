# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The inner loops of the feature layer and of the part-of-speech tagger. Their callers check every index."""

import cython
import numpy as np

REACH = 10
"""How far a template may look to either side."""
GRAM, STEPS, MATCH = 0, 1, 2
OUTSIDE = 1
"""The value of every column beyond the ends of an utterance."""


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _mix(key: cython.longlong, value: cython.longlong) -> cython.longlong:
    # Small enough never to overflow 64 bits, so that compiled and plain runs agree.
    low: cython.longlong = 0xFFFFFFFF
    key = (((key ^ value) & low) * 0x5BD1E995) & low
    return key ^ (key >> 15)


def extract(
    columns: cython.longlong[:, ::1],
    starts: cython.longlong[::1],
    kept: cython.longlong[::1],
    rank: cython.longlong[::1],
    program: cython.longlong[:, ::1],
    keys: cython.uint[::1],
    ends: cython.longlong[::1],
) -> None:
    """Write the keys of word `t` to `keys[ends[t]:ends[t + 1]]`.

    `kept` lists the words that are no fillers, and `rank[t]` counts those before `t`.
    """
    reach: cython.int = REACH
    width: cython.int = 2 * reach + 1
    outside: cython.longlong = OUTSIDE
    gram: cython.int = GRAM
    steps: cython.int = STEPS
    # The places around the current word: first counting every word, then skipping fillers. -1 is outside.
    window: cython.longlong[::1] = np.empty(2 * width, np.int64)
    seen: cython.longlong[::1] = np.empty(width + 1, np.int64)
    count: cython.Py_ssize_t = 0
    u: cython.Py_ssize_t
    t: cython.Py_ssize_t
    row: cython.Py_ssize_t
    i: cython.Py_ssize_t
    j: cython.Py_ssize_t
    at: cython.longlong
    key: cython.longlong
    value: cython.longlong
    near: cython.longlong
    for u in range(starts.shape[0] - 1):
        for t in range(starts[u], starts[u + 1]):
            window[reach] = window[width + reach] = t
            for i in range(1, reach + 1):
                window[reach - i] = t - i if t - i >= starts[u] else -1
                window[reach + i] = t + i if t + i < starts[u + 1] else -1
                at = rank[t] - i
                window[width + reach - i] = kept[at] if at >= rank[starts[u]] else -1
                at = rank[t + 1] + i - 1
                window[width + reach + i] = kept[at] if at < rank[starts[u + 1]] else -1
            for row in range(program.shape[0]):
                key = program[row, 1]
                if program[row, 0] == gram:
                    value = outside
                    for i in range(program[row, 2]):
                        at = window[program[row, 4 + 2 * i]]
                        value = columns[program[row, 3 + 2 * i], at] if at >= 0 else outside
                        if value == 0:
                            break
                        key = _mix(key, value)
                    if value != 0:
                        keys[count] = key
                        count += 1
                elif program[row, 0] == steps:
                    for i in range(columns[program[row, 2], t]):
                        keys[count] = _mix(key, i)
                        count += 1
                else:
                    for i in range(width):
                        at = window[program[row, 3] * width + i]
                        seen[i] = columns[program[row, 2], at] if at >= 0 else 0
                    seen[width] = 0
                    near = program[row, 4]
                    for i in range(min(reach + near + 1, width)):
                        if seen[i] == 0:
                            continue
                        for j in range(max(i + 1, reach - near), min(i + reach + 1, width)):
                            if seen[i] != seen[j] or (i < reach - near and j > reach + near):
                                continue
                            if program[row, 5] and (seen[j + 1] == 0 or seen[i + 1] != seen[j + 1]):
                                continue
                            keys[count] = _mix(_mix(key, i * width + j), seen[i] if program[row, 6] else 0)
                            count += 1
            ends[t + 1] = count


def look_up(
    known: cython.uint[::1],
    buckets: cython.int[::1],
    shift: cython.int,
    keys: cython.uint[::1],
    ends: cython.longlong[::1],
) -> None:
    """In place, turn keys into their places in the sorted `known`, and drop the unknown ones."""
    count: cython.Py_ssize_t = 0
    begin: cython.Py_ssize_t = 0
    t: cython.Py_ssize_t
    i: cython.Py_ssize_t
    place: cython.Py_ssize_t
    key: cython.uint
    for t in range(1, ends.shape[0]):
        for i in range(begin, ends[t]):
            key = keys[i]
            for place in range(buckets[key >> shift], buckets[(key >> shift) + 1]):
                if known[place] == key:
                    keys[count] = place
                    count += 1
                    break
        begin = ends[t]
        ends[t] = count


def sum_rows(
    weights: cython.float[:, ::1], rows: cython.uint[::1], ends: cython.longlong[::1], sums: cython.float[:, ::1]
) -> None:
    t: cython.Py_ssize_t
    i: cython.Py_ssize_t
    k: cython.Py_ssize_t
    row: cython.Py_ssize_t
    for t in range(sums.shape[0]):
        for i in range(ends[t], ends[t + 1]):
            row = rows[i]
            for k in range(weights.shape[1]):
                sums[t, k] += weights[row, k]


def move_weights(
    weights: cython.float[:, ::1],
    rows: cython.uint[::1],
    ends: cython.longlong[::1],
    wanted: cython.longlong[::1],
    found: cython.longlong[::1],
    steps: cython.float[::1],
) -> None:
    """For each word's features, move that feature's step of weight from the found clique to the wanted one."""
    t: cython.Py_ssize_t
    i: cython.Py_ssize_t
    up: cython.Py_ssize_t
    down: cython.Py_ssize_t
    for t in range(wanted.shape[0]):
        up, down = wanted[t] % weights.shape[1], found[t] % weights.shape[1]
        if up != down:
            for i in range(ends[t], ends[t + 1]):
                weights[rows[i], up] += steps[rows[i]]
                weights[rows[i], down] -= steps[rows[i]]


def tag_greedily(
    weights: cython.short[:, ::1],
    word_rows: cython.int[:, ::1],
    history_rows: cython.int[:, :, ::1],
    pair_rows: cython.int[:, ::1],
    kinds: cython.longlong[::1],
    starts: cython.longlong[::1],
    tags: cython.longlong[::1],
) -> None:
    """Fill in the tags that are -1, left to right. The two tags after the last real one start an utterance."""
    size: cython.Py_ssize_t = weights.shape[1]
    scores: cython.int[::1] = np.empty(size, np.int32)
    fixed: cython.Py_ssize_t = word_rows.shape[1]
    u: cython.Py_ssize_t
    t: cython.Py_ssize_t
    i: cython.Py_ssize_t
    k: cython.Py_ssize_t
    row: cython.Py_ssize_t
    last: cython.Py_ssize_t
    before: cython.Py_ssize_t
    for u in range(starts.shape[0] - 1):
        last, before = size, size + 1
        for t in range(starts[u], starts[u + 1]):
            if tags[t] < 0:
                for k in range(size):
                    scores[k] = weights[pair_rows[kinds[t], last], k]
                for i in range(fixed + history_rows.shape[2]):
                    row = word_rows[t, i] if i < fixed else history_rows[last, before, i - fixed]
                    for k in range(size):
                        scores[k] += weights[row, k]
                tags[t] = 0
                for k in range(size):
                    if scores[k] >= scores[tags[t]]:
                        tags[t] = k
            last, before = tags[t], last
