# cython: boundscheck=False
"""The tokenizer's hot loop: walk the text, and look each run without spaces up in a cache."""

import cython

from plainspoken.text.chunks import split_chunk

_CACHED_LENGTH = cython.declare(cython.Py_ssize_t, 24)
_CACHE_SIZE = cython.declare(cython.Py_ssize_t, 60_000)


def scan(text: str, cache: dict, known: object) -> tuple:
    """The words of `text`, with their marks, shapes, starts and ends."""
    words: list = []
    marks: list = []
    shapes: list = []
    starts: list = []
    ends: list = []
    size: cython.Py_ssize_t = len(text)
    at: cython.Py_ssize_t = 0
    begin: cython.Py_ssize_t
    offset: cython.Py_ssize_t
    character: cython.Py_UCS4
    chunk: tuple
    piece: tuple
    while at < size:
        begin = at
        while at < size:
            character = text[at]
            if character.isspace():
                break
            at += 1
        if at > begin:
            run = text[begin:at]
            chunk = cache.get(run)  # type: ignore[assignment]
            if chunk is None:
                chunk = split_chunk(run, known)  # type: ignore[arg-type]
                if at - begin <= _CACHED_LENGTH:
                    if len(cache) >= _CACHE_SIZE:
                        cache.clear()
                    cache[run] = chunk
            if chunk[0] != " " and marks and marks[-1] == " ":
                marks[-1] = chunk[0]
            for piece in cython.cast(tuple, chunk[1]):
                words.append(piece[0])
                offset = piece[1]
                starts.append(begin + offset)
                offset = piece[2]
                ends.append(begin + offset)
                shapes.append(piece[3])
                marks.append(piece[4])
        at += 1
    return words, "".join(marks), "".join(shapes), starts, ends
