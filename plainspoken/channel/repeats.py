# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Find where words come again."""

import cython

WINDOW = 10


def find_repeats(
    words: cython.int[::1], stems: cython.int[::1], room: cython.int[::1], out: cython.int[:, ::1]
) -> None:
    """Fill the six rows of `out`, which start as zeros. `room` is how many words follow each one in its utterance.

    0: how far ahead the word comes again. 1: for how many words that copy matches, up to three.
    2: how far ahead its stem comes again.
    3 to 5 describe the likeliest reparandum around the word, taken as running from a word up to its copy: how many of
    its words are left, how many it has, and how many of those the repair repeats, be it roughly.
    """
    window: cython.int = WINDOW
    at: cython.Py_ssize_t
    lag: cython.int
    step: cython.int
    for at in range(len(words)):
        for lag in range(min(window, room[at]), 0, -1):
            if stems[at + lag] != stems[at]:
                continue
            out[2, at] = lag
            run: cython.int = 0
            while run < 3 and lag + run <= room[at] and words[at + run] == words[at + lag + run]:
                run += 1
            if run:
                out[0, at] = lag
                out[1, at] = run
            matches: cython.int = 0
            for step in range(min(lag, room[at] - lag + 1)):
                matches += stems[at + step] == stems[at + lag + step]
            for step in range(lag):
                # More matches and fewer strays win; between equals, the earlier start.
                if not out[3, at + step] or 4 * matches - lag > 4 * out[5, at + step] - out[4, at + step]:
                    out[3, at + step] = lag - step
                    out[4, at + step] = lag
                    out[5, at + step] = matches
