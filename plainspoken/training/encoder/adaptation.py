"""Adapt a trained encoder to a user's corpus."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import count_words
from plainspoken.core.store import pack_arrays, unpack_arrays
from plainspoken.neural.encoder.inputs import WindowReader
from plainspoken.neural.encoder.pieces import PIECES_FILE, TABLE_FILE, PieceTable
from plainspoken.neural.encoder.runtime import GRAPH_FILE, WEIGHTS_FILE, Encoder
from plainspoken.training.encoder.fitting import EncoderSchedule, fit_encoder
from plainspoken.training.encoder.storage import quantized, restored
from plainspoken.training.user_corpus import shares_of, surprise
from plainspoken.training.views import Views

_ROUNDS, _RATE, _FROZEN = 4, 4e-5, 2
_SMALL_CORPUS, _MOST_PASSES = 6000, 3
"""A round goes over a corpus of fewer words several times, in different views."""
_VIEWS = Views(bare=0.1, misheard=0, tidied=0.05)


def adapt_encoder(job: TrainingJob, start: Mapping[str, bytes], fillers: Collection[str]) -> dict[str, bytes]:
    """The files after the round that fits `job.dev` best, which may be those that it started from."""
    best = {name: start[name] for name in (PIECES_FILE, TABLE_FILE, GRAPH_FILE, WEIGHTS_FILE)}
    least = surprise(Encoder(best, fillers), job.dev)
    size = count_words(job.train)
    own, *others = shares_of(job, max(size, min(_MOST_PASSES * size, _SMALL_CORPUS)), _VIEWS)
    # The encoder knows disfluencies already, so it needs fewer synthetic reminders than the small network.
    shares = [own, *(replace(share, words=share.words // 2) for share in others)]
    mixture = {WindowReader(PieceTable.from_files(best), fillers): shares}
    schedule = EncoderSchedule(job.options.epochs or _ROUNDS, _RATE, frozen=_FROZEN)
    for weights in fit_encoder(restored(unpack_arrays(best[WEIGHTS_FILE])), mixture, schedule, job.progress):
        files = best | {WEIGHTS_FILE: pack_arrays(quantized(weights))}
        if (cost := surprise(Encoder(files, fillers), job.dev)) <= least:
            best, least = files, cost
    return best
