# cython: boundscheck=False, wraparound=False, cdivision=True
"""The network's input: table rows for each word, and how it matches the words around it, looking past fillers.

Case is no input, so that a transcript in capitals, or without any, gets the same answer.
"""

from typing import Any

import cython
import numpy as np

from plainspoken.neural import vocabulary as _layout

_EXACT_REACH = cython.declare(cython.Py_ssize_t, 16)
_ROUGH_REACH = cython.declare(cython.Py_ssize_t, 8)
_PHRASE_REACH = cython.declare(cython.Py_ssize_t, 24)

# The columns of the dense input. A reach has that many columns looking ahead, then as many looking back.
_VECTOR_SIZE = cython.declare(cython.Py_ssize_t, _layout.VECTOR_SIZE)
_SIMILAR = cython.declare(cython.Py_ssize_t, _VECTOR_SIZE)
_ROUGH = cython.declare(cython.Py_ssize_t, _SIMILAR + 2 * _ROUGH_REACH)
_EXACT = cython.declare(cython.Py_ssize_t, _ROUGH + 2 * _ROUGH_REACH)
_PHRASE = cython.declare(cython.Py_ssize_t, _EXACT + 2 * _EXACT_REACH)
_COPY = cython.declare(cython.Py_ssize_t, _PHRASE + 6)
_WORD = cython.declare(cython.Py_ssize_t, _COPY + 4)
_MARK = cython.declare(cython.Py_ssize_t, _WORD + 3)
COLUMNS = int(_MARK + 5)
EXACT_COLUMNS = slice(int(_EXACT), int(_PHRASE))
MATCH_COLUMNS = slice(int(_ROUGH), COLUMNS)
"""Those that need no word vectors."""
ROWS_A_WORD = 4

_PAUSE = 0.25


def encode(utterances: list, vocabulary: Any) -> tuple:
    """Table rows `[words, ROWS_A_WORD]` and dense input `[words, COLUMNS]`, the utterances end to end."""
    total = sum([len(utterance.words) for utterance in utterances])
    row_array = np.zeros((total, ROWS_A_WORD), np.int32)
    dense_array = np.zeros((total, COLUMNS), np.float32)
    rows: cython.int[:, ::1] = row_array
    dense: cython.float[:, ::1] = dense_array
    # For each word that is no filler: its place, identity, letters, their count, and its vector.
    live: cython.longlong[:, ::1] = np.zeros((total, 5), np.int64)
    vectors: cython.schar[:, ::1] = vocabulary.vectors
    cache: dict = vocabulary.cache
    at: cython.Py_ssize_t = 0
    count: cython.Py_ssize_t
    i: cython.Py_ssize_t
    k: cython.Py_ssize_t
    vector: cython.Py_ssize_t
    identity: cython.longlong
    began: cython.Py_ssize_t
    sign: cython.Py_UCS4
    for utterance in utterances:
        words: list = utterance.words
        marks: str = utterance.marks
        shapes: str = utterance.shapes
        count = began = 0
        for i in range(len(words)):
            word: tuple = cache.get(words[i]) or vocabulary.describe(words[i])
            vector, identity = word[0], word[3]
            sign = shapes[i]
            rows[at + i, 0] = word[1]
            rows[at + i, 1] = word[2]
            rows[at + i, 3] = 1 if sign == "b" else 2 if sign == "m" else 3 if sign == "e" else 4 if sign == "s" else 0
            if sign != "m" and sign != "e":
                began = i
            if sign == "e" or sign == "s":
                tag: cython.int = _layout.tag_row("".join(words[began : i + 1]))
                for k in range(began, i + 1):
                    rows[at + k, 2] = tag
            for k in range(_VECTOR_SIZE):
                dense[at + i, k] = vectors[vector, k] * (1 / 64)
            sign = marks[i]
            if sign != " ":
                dense[at + i, _MARK + (0 if sign == "," else 1 if sign == "." else 2 if sign == "?" else 3)] = 1
            if word[7]:
                dense[at + i, _WORD] = 1
            if word[6]:
                dense[at + i, _WORD + 1] = 1
            else:
                live[count, 0], live[count, 1], live[count, 4] = at + i, identity, vector
                live[count, 2], live[count, 3] = word[4], word[5]
                count += 1
        if words:
            dense[at + len(words) - 1, _WORD + 2] = 1
        if utterance.start and utterance.end:
            for i in range(len(words) - 1):
                if utterance.start[i + 1] - utterance.end[i] > _PAUSE:
                    dense[at + i, _MARK + 4] = 1
        _compare_words(live, count, vectors, dense)
        _compare_phrases(live, count, dense)
        at += len(words)
    return row_array, dense_array


@cython.cfunc
def _compare_words(
    live: cython.longlong[:, ::1], count: cython.Py_ssize_t, vectors: cython.schar[:, ::1], dense: cython.float[:, ::1]
) -> None:
    i: cython.Py_ssize_t
    j: cython.Py_ssize_t
    k: cython.Py_ssize_t
    gap: cython.Py_ssize_t
    here: cython.Py_ssize_t
    there: cython.Py_ssize_t
    mine: cython.Py_ssize_t
    theirs: cython.Py_ssize_t
    shared: cython.longlong
    product: cython.int
    one: cython.longlong = 1
    for i in range(count):
        here, mine = live[i, 0], live[i, 4]
        for j in range(i + 1, min(count, i + 1 + _EXACT_REACH)):
            gap, there = j - i - 1, live[j, 0]
            if live[i, 1] == live[j, 1]:
                dense[here, _EXACT + gap] = dense[there, _EXACT + _EXACT_REACH + gap] = 1
            if gap < _ROUGH_REACH:
                # One word begins the other, or they share four letters.
                shared = min(live[i, 3], live[j, 3], 4)
                if shared and (live[i, 2] ^ live[j, 2]) & ((one << 8 * shared) - 1) == 0:
                    dense[here, _ROUGH + gap] = dense[there, _ROUGH + _ROUGH_REACH + gap] = 1
                theirs, product = live[j, 4], 0
                for k in range(32):
                    product += cython.cast(cython.int, vectors[mine, k]) * cython.cast(cython.int, vectors[theirs, k])
                if product > 0:
                    dense[here, _SIMILAR + gap] = dense[there, _SIMILAR + _ROUGH_REACH + gap] = product * (1 / 127**2)


@cython.cfunc
def _compare_phrases(live: cython.longlong[:, ::1], count: cython.Py_ssize_t, dense: cython.float[:, ::1]) -> None:
    """Mark runs of words that come again: in either copy, at their starts, between the two, and as exact repeats."""
    i: cython.Py_ssize_t
    j: cython.Py_ssize_t
    k: cython.Py_ssize_t
    size: cython.Py_ssize_t
    for i in range(count):
        for j in range(i + 1, min(count, i + 1 + _PHRASE_REACH)):
            size = 0
            while i + size < j and j + size < count and live[i + size, 1] == live[j + size, 1]:
                size += 1
            if size == j - i:
                for k in range(size):
                    dense[live[i + k, 0], _COPY] = dense[live[j + k, 0], _COPY + 1] = 1
                dense[live[j - 1, 0], _COPY + 2] = dense[live[j, 0], _COPY + 3] = 1
            if size > 1:
                for k in range(size):
                    dense[live[i + k, 0], _PHRASE] = dense[live[j + k, 0], _PHRASE + 1] = 1
                if i == 0 or live[i - 1, 1] != live[j - 1, 1]:
                    dense[live[i, 0], _PHRASE + 2] = dense[live[j, 0], _PHRASE + 3] = min(size, 4) / 2.0
                    dense[live[j - 1, 0], _PHRASE + 4] = 1
                    for k in range(i, j):
                        dense[live[k, 0], _PHRASE + 5] = 1
