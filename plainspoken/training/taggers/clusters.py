"""Make word clusters from word vectors (Cho, Ha and Waibel 2013, section 4.2)."""

from __future__ import annotations

import json
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.errors import InputError
from plainspoken.core.textfiles import filled_lines, read_lines
from plainspoken.training.corpora.fluent import words_of

CLUSTERS = 100
_MOST_WORDS = 200_000


def read_vectors(path: Path, language: str) -> tuple[list[str], NDArray[np.float32]]:
    """The first words of a word2vec text file, whose header line is optional. Of two spellings the first wins."""
    vectors: dict[str, NDArray[np.float32]] = {}
    width = 0
    for place, line in filled_lines(read_lines(path), path):
        fields = line.rstrip().split(" ")
        if not width and len(fields) == 2 and all(map(str.isdigit, fields)):
            continue
        width = width or len(fields) - 1
        try:
            vector = np.array(fields[1:], np.float32)
        except ValueError:
            vector = np.empty(0, np.float32)
        if not 0 < len(vector) == width or not np.isfinite(vector).all():
            raise InputError(f"{place}: expected a word and its vector; give word2vec's text format")
        if len(words := words_of(fields[0], language)) == 1:
            vectors.setdefault(words[0], vector)
        if len(vectors) == _MOST_WORDS:
            break
    if not vectors:
        raise InputError(f"{path}: holds no word's vector; give word2vec's text format")
    return list(vectors), np.array(list(vectors.values()))


def cluster(words: Sequence[str], vectors: NDArray[np.float32]) -> bytes:
    """k-means on directions, since the paper compares words by their cosine."""
    from scipy.cluster.vq import kmeans2

    directions = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)
    count = min(CLUSTERS, len(words))
    first = directions[np.random.default_rng(0).choice(len(words), count, replace=False)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # An empty cluster does no harm.
        _, found = kmeans2(directions, first, iter=20, minit="matrix")
    members = [" ".join(sorted(words[at] for at in np.flatnonzero(found == k).tolist())) for k in range(count)]
    return json.dumps(members, ensure_ascii=False, indent=0).encode()
