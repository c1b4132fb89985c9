"""Fit the encoder to a mixture of corpora: the tags, and beside them the marks and capitals that mend a seam."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from plainspoken.core.speech import Utterance
from plainspoken.neural.encoder.inputs import CAPITAL_SCORE, MARK_SCORES, SEAM_MARKS, TAG_SCORES, WindowReader
from plainspoken.training.encoder.tagger import EncoderTagger
from plainspoken.training.mixture import Share, common_words, draw
from plainspoken.training.torch_tools import NO_LOSS, gold_tags, one_thread, resume, save_checkpoint

_BATCH_WORDS = 170
_BATCHES_A_STEP = 4
"""A batch holds utterances of one length; a step mixes lengths, and so corpora."""
_HIDDEN_MARKS, _HIDDEN_SPACES = 0.6, 0.12
"""How many are hidden. People hesitate at a clause's edge about five times as often as inside it."""
_MARK_WEIGHT, _CAPITAL_WEIGHT = 0.5, 0.15
_WARM_UP = 0.04


@dataclass(frozen=True)
class EncoderSchedule:
    rounds: int
    """Each round draws every share afresh."""
    rate: float = 1.5e-4
    head_speed: float = 10
    """How much faster than the pretrained layers the new ones learn."""
    last_rate: float = 0.0
    """The share of the rate that is left at the end. A stage that another follows keeps some."""
    frozen: int = 0
    """How many of the lowest layers do not learn. Two of six save a quarter of the time."""
    seed: int = 0
    checkpoint: Path | None = None
    """A file that holds the state after each round, and from which an interrupted run goes on."""


class _Example(NamedTuple):
    utterance: Utterance
    reader: WindowReader
    hidden: frozenset[int]
    teaches_case: bool


def _has_bfloat16() -> bool:
    """It is twice as fast where the processor has it, and far slower where it has not."""
    return getattr(torch.cpu, "_is_avx512_bf16_supported", bool)()


def _hide(utterance: Utterance, random: Random) -> frozenset[int]:
    """Gaps between two words that stay, where the mark that was written is the right one."""
    return frozenset(
        at
        for at, mark in enumerate(utterance.marks[:-1])
        if utterance.labels[at : at + 2] == "OO"
        and utterance.shapes[at] not in "bm"
        and mark in SEAM_MARKS
        and random.random() < (_HIDDEN_SPACES if mark == " " else _HIDDEN_MARKS)
    )


def _batches(examples: list[_Example], random: Random) -> list[list[_Example]]:
    random.shuffle(examples)
    examples.sort(key=lambda each: len(each.utterance.words))
    batches = []
    for length, run in groupby(examples, lambda each: len(each.utterance.words)):
        group = list(run)
        parts = min(len(group), max(1, round(len(group) * (length + 2) / _BATCH_WORDS)))
        batches += [group[part::parts] for part in range(parts)]
    random.shuffle(batches)
    return batches


def _gold(example: _Example) -> Iterator[tuple[int, int, int]]:
    """Each word's tag, mark and capital."""
    utterance = example.utterance
    for at, (tag, mark, shape) in enumerate(zip(gold_tags(utterance), utterance.marks, utterance.shapes, strict=True)):
        cased = example.teaches_case and at > 0 and utterance.marks[at - 1] in " ," and shape in "xXA"
        yield tag, SEAM_MARKS.index(mark) if at in example.hidden else NO_LOSS, int(shape != "x") if cased else NO_LOSS


def _loss(tagger: EncoderTagger, batches: Sequence[Sequence[_Example]]) -> torch.Tensor:
    windows = [[each.reader.read(each.utterance, each.hidden) for each in batch] for batch in batches]
    with torch.autocast("cpu", torch.bfloat16, enabled=_has_bfloat16()):
        scores = tagger(windows)
    gold = torch.tensor([row for batch in batches for each in batch for row in _gold(each)]).T
    tasks = (scores[:, TAG_SCORES], scores[:, MARK_SCORES], nn.functional.pad(scores[:, CAPITAL_SCORE:], (1, 0)))
    tags, marks, capitals = (
        nn.functional.cross_entropy(task, truth, ignore_index=NO_LOSS, reduction="sum")
        for task, truth in zip(tasks, gold, strict=True)
    )
    return (tags + _MARK_WEIGHT * marks + _CAPITAL_WEIGHT * capitals) / (_BATCH_WORDS * _BATCHES_A_STEP)


def _examples(shares: Sequence[Share], reader: WindowReader, random: Random) -> Iterator[_Example]:
    common = common_words(shares)
    for share in shares:
        for utterance in draw(share, random, common):
            seams = share.seams and utterance.marks[-1] in ".?"  # A corpus may also have lines without punctuation.
            yield _Example(utterance, reader, _hide(utterance, random) if seams else frozenset(), seams)


def fit_encoder(
    weights: Mapping[str, NDArray[np.float32]],
    mixtures: Mapping[WindowReader, Sequence[Share]],
    schedule: EncoderSchedule,
    progress: Callable[[str, int, int], None],
) -> Iterator[dict[str, NDArray[np.float32]]]:
    """The weights after each round. Each language has its own reader and shares."""
    torch.manual_seed(schedule.seed)
    torch.set_flush_denormal(True)
    tagger = EncoderTagger(weights)
    tagger.freeze(schedule.frozen)
    named = list(tagger.named_parameters())
    groups = [{"params": [each for name, each in named if name.startswith("head") == new]} for new in (False, True)]
    optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.02, fused=True)
    if first := resume(schedule.checkpoint, tagger, optimizer):
        yield tagger.weights()
    for number in range(first, schedule.rounds):
        torch.manual_seed(1000 * schedule.seed + number)
        random = Random(1000 * schedule.seed + number)
        examples = [each for reader, shares in mixtures.items() for each in _examples(shares, reader, random)]
        batches = _batches(examples, random)
        with one_thread():
            for at in range(0, len(batches), _BATCHES_A_STEP):
                done = (number + (at + 1) / (len(batches) + 1)) / schedule.rounds
                rate = schedule.rate * min(done / _WARM_UP, 1 - (1 - schedule.last_rate) * done)
                for group, speed in zip(optimizer.param_groups, (1, schedule.head_speed), strict=True):
                    group["lr"] = speed * rate
                optimizer.zero_grad()
                _loss(tagger, batches[at : at + _BATCHES_A_STEP]).backward()
                nn.utils.clip_grad_norm_(tagger.parameters(), 1.0, foreach=True)
                optimizer.step()
        save_checkpoint(schedule.checkpoint, tagger, optimizer, number + 1)
        progress("encoder", number + 1, schedule.rounds)
        yield tagger.weights()
