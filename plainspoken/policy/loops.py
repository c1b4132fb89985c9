# cython: boundscheck=False, wraparound=False, cdivision=True
"""Find where a recognizer got stuck and wrote one phrase over and over."""

import cython

from plainspoken.policy import limits

_LONGEST_PHRASE = cython.declare(cython.Py_ssize_t, limits.LONGEST_LOOP)


def _fewest_copies(period: int) -> int:
    if period == 1:
        return limits.COPIES_OF_WORD
    return limits.COPIES_OF_PHRASE if period < limits.LONG_LOOP else limits.COPIES_OF_LONG_PHRASE


def find_loops(words: list) -> list:
    """(start, phrase length, whole copies) for each loop, in order. `words` must be interned."""
    size: cython.Py_ssize_t = len(words)
    period: cython.Py_ssize_t
    at: cython.Py_ssize_t
    start: cython.Py_ssize_t
    end: cython.Py_ssize_t
    copies: cython.Py_ssize_t
    found: list = []
    for period in range(1, min(_LONGEST_PHRASE, size // 3) + 1):
        # Three copies match over two periods, so one probe a period cannot miss them.
        at = 0
        while at + period < size:
            if words[at] is words[at + period]:
                start = end = at
                while start > 0 and words[start - 1] is words[start - 1 + period]:
                    start -= 1
                while end + period < size and words[end] is words[end + period]:
                    end += 1
                copies = (end - start) // period + 1
                if copies >= _fewest_copies(period):
                    found.append((start, period, copies))
                at = end
            at += period
    loops: list = []
    end = 0
    for start, period, copies in sorted(found):
        if start >= end:
            loops.append((start, period, copies))
            end = start + period * copies
    return loops
