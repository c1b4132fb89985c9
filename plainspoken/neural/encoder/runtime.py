"""The trained encoder, run by ONNX Runtime."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.punctuation import Guess
from plainspoken.core.speech import Utterance
from plainspoken.core.store import unpack_arrays
from plainspoken.neural.encoder.inputs import CAPITAL_SCORE, MARK_SCORES, OUTPUTS, TAG_SCORES, WindowReader
from plainspoken.neural.encoder.pieces import PieceTable

GRAPH_FILE, WEIGHTS_FILE = "encoder.onnx", "encoder.npz"
"""The graph holds no weights, so training can replace them without writing ONNX."""
_SHORTEST_WINDOW, _WINDOW, _MARGIN = 50, 80, 12
"""A long utterance is scored in windows of so many words, each with a margin of context on both sides."""
_GAP_MARGIN = 8
"""How many words on each side of a gap are read."""
_REMEMBERED = 2048
_FATAL_ONLY = 4


def _session(graph: bytes, weights: Mapping[str, NDArray[Any]]) -> Any:
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")  # It is read on import, and Plainspoken runs offline.
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # Its own threads would take every core, and would not survive a fork.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = _FATAL_ONLY
    options.enable_mem_pattern = False  # It would keep a plan for each length.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
    values = [onnxruntime.OrtValue.ortvalue_from_numpy(array) for array in weights.values()]
    options.add_external_initializers(list(weights), values)
    try:
        return onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"], enable_fallback=False)
    except MemoryError:
        raise
    except Exception as error:  # Its errors share no narrower base.
        raise ValueError(f"the graph does not load: {str(error).partition(chr(10))[0]}") from error


def _log_softmax(scores: NDArray[np.float32]) -> NDArray[np.float32]:
    scores = scores - scores.max(axis=1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))


class _Excerpt(NamedTuple):
    """All that a window's scores depend on."""

    words: tuple[str, ...]
    marks: str
    shapes: str
    start: tuple[float, ...]
    end: tuple[float, ...]
    hidden: frozenset[int] = frozenset()


def _excerpt(utterance: Utterance, first: int, end: int) -> _Excerpt:
    part = slice(first, end)
    began, ended = (tuple(times[part]) if times else () for times in (utterance.start, utterance.end))
    return _Excerpt(tuple(utterance.words[part]), utterance.marks[part], utterance.shapes[part], began, ended)


def _windows(utterance: Utterance) -> Iterator[tuple[int, int]]:
    """Where a window ends depends on the words there, not on their number, so a removal moves few windows."""
    words, marks, start = utterance.words, utterance.marks, 0

    def fitness(end: int) -> tuple[bool, int]:
        return marks[end - 1] in ".?", crc32("".join(words[end - 1 : end + 1]).encode(errors="replace"))

    while len(words) - start > _WINDOW + _MARGIN * (1 if start else 2):
        end = max(range(start + _SHORTEST_WINDOW, start + _WINDOW + 1), key=fitness)
        yield start, end
        start = end
    if words:
        yield start, len(words)


def _neighbouring(gaps: Sequence[int]) -> Iterator[list[int]]:
    """Gaps whose margins overlap are read together."""
    group: list[int] = []
    for gap in gaps:
        if group and (gap - group[-1] > 2 * _GAP_MARGIN or gap - group[0] > _WINDOW):
            yield group
            group = []
        group.append(gap)
    if group:
        yield group


class Encoder:
    """Each window is run alone, since activations are rounded by a common scale: no text can sway another's result."""

    def __init__(self, files: Mapping[str, bytes], fillers: Collection[str]) -> None:
        self._reader = WindowReader(PieceTable.from_files(files), fillers)
        self._weights = unpack_arrays(files[WEIGHTS_FILE])  # The session may read them in place.
        self._session = _session(files[GRAPH_FILE], self._weights)
        # Talk is full of "Yeah." and "Okay.", and a second reading meets most windows again.
        self._scores = lru_cache(_REMEMBERED)(self._run)

    def _run(self, window: _Excerpt) -> NDArray[np.float32]:
        words, marks, shapes, start, end, hidden = window
        utterance = Utterance(list(words), marks, shapes, start=list(start), end=list(end))
        return self._session.run(None, self._reader.read(utterance, hidden)._asdict())[0]

    def __call__(self, utterances: Sequence[Utterance]) -> NDArray[np.float32]:
        """Negative log probabilities `[words, TAGS]`, the utterances end to end."""
        scores = [np.zeros((0, OUTPUTS), np.float32)]
        for utterance in utterances:
            for start, end in _windows(utterance):
                first = max(start - _MARGIN, 0)
                scores.append(self._scores(_excerpt(utterance, first, end + _MARGIN))[start - first : end - first])
        return -_log_softmax(np.concatenate(scores)[:, TAG_SCORES])

    def guess(self, utterance: Utterance, gaps: Sequence[int]) -> list[Guess]:
        guesses = []
        for group in _neighbouring(gaps):
            first, end = max(group[0] + 1 - _GAP_MARGIN, 0), min(group[-1] + 1 + _GAP_MARGIN, len(utterance.words))
            places = np.array(group) - first
            # Without times, since the removed words would count as a pause.
            excerpt = _excerpt(utterance, first, end)._replace(start=(), end=(), hidden=frozenset(places.tolist()))
            scores = self._scores(excerpt)
            marks = np.exp(_log_softmax(scores[places, MARK_SCORES])).tolist()
            capitals = (np.tanh(scores[places + 1, CAPITAL_SCORE] / 2) / 2 + 0.5).tolist()
            for (nothing, comma, stop, question), capital in zip(marks, capitals, strict=True):
                guesses.append(Guess(nothing, comma, stop + question, capital))
        return guesses
