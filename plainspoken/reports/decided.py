"""Carry out a reviewer's decisions, in place of a model's."""

from __future__ import annotations

import os
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, groupby, islice
from operator import attrgetter

from plainspoken.core.catalog import bundled_models
from plainspoken.core.errors import InputError
from plainspoken.core.notices import warn
from plainspoken.core.results import Analysis, Kind, Passage, Removal
from plainspoken.formats.base import Document
from plainspoken.formats.cleaned import Analyzer, Cleaned, clean_parts
from plainspoken.pipeline.cleaner import Cleaner, pipeline_of
from plainspoken.pipeline.pipeline import Pipeline
from plainspoken.pipeline.stretches import Stretch, excerpt, joined
from plainspoken.reports.decisions import Choice, DecidedPassage, Decisions
from plainspoken.text.deletions import name_deletions
from plainspoken.text.tokens import Tokens, tokenize

_LONGEST_ASIDE = 3
"""So many words between commas, with no echo after them, are an aside such as "frankly"."""
_ECHO_REACH = 3
"""How many words beyond its own length a reparandum's echo is looked for."""
_HESITATIONS: dict[str, Kind] = {"F": "filler", "D": "discourse"}


def _reparandum_kind(tokens: Tokens, run: list[int], following: list[str]) -> Kind:
    said, marks = [tokens.utterance.words[at] for at in run], tokens.utterance.marks
    if all(word.endswith("-") for word in said):
        return "fragment"
    if said == following[: len(said)]:
        return "repetition"
    if not set(said).isdisjoint(following):
        return "correction"
    is_set_off = marks[run[-1]] in ",.?" and (run[0] == 0 or marks[run[0] - 1] in ",.?")
    return "discourse" if is_set_off and len(said) <= _LONGEST_ASIDE else "false_start"


def _unprompted(text: str, language: str, removed: Sequence[Choice]) -> Iterator[Choice]:
    """The reviewer's own removals with kinds, which mending and training need and the page does not ask for."""
    tokens = tokenize(text, language)
    words = tokens.utterance.words
    kept, is_own = [True] * len(words), [False] * len(words)
    for choice in removed:
        for at in tokens.places(choice.start, choice.end):
            kept[at], is_own[at] = False, choice.kind is None
    labels, staying = name_deletions(words, kept, language), list(compress(range(len(words)), kept))
    for label, group in groupby(range(len(words)), lambda at: labels[at] if is_own[at] else ""):
        if label:
            run = list(group)
            resumes = bisect_right(staying, run[-1])
            following = [words[at] for at in staying[resumes : resumes + len(run) + _ECHO_REACH]]
            kind = _HESITATIONS.get(label) or _reparandum_kind(tokens, run, following)
            yield Choice(tokens.starts[run[0]], tokens.ends[run[-1]], kind, 1.0)


def removals_in(passage: DecidedPassage, start: int, end: int, language: str) -> list[Removal]:
    """What goes from the characters `start:end`, with offsets that count from `start`."""
    first = bisect_right(passage.removed, start, key=attrgetter("end"))
    choices = [
        choice._replace(start=max(choice.start, start) - start, end=min(choice.end, end) - start)
        for choice in passage.removed[first : bisect_left(passage.removed, end, key=attrgetter("start"))]
    ]
    text = passage.text[start:end]
    if not all(choice.kind for choice in choices):
        choices = [*choices, *_unprompted(text, language, choices)]
    return sorted(Removal(low, high, text[low:high], kind, sure) for low, high, kind, sure in choices if kind)


def _widened(passage: DecidedPassage) -> list[Stretch]:
    """The stretches as they were cleaned, but joined where the reviewer removed words between or across them."""
    stretches = [Stretch(0, *stretch) for stretch in passage.stretches]
    for choice in passage.removed:
        first = bisect_right(stretches, choice.start, key=attrgetter("start")) - 1
        last = bisect_left(stretches, choice.end, key=attrgetter("end"))
        if first != last:
            taken = slice(max(first, 0), last + 1)
            start = stretches[first].start if first >= 0 else 0
            end = stretches[last].end if last < len(stretches) else len(passage.text)
            language = next((stretch.language for stretch in stretches[taken]), passage.language)
            stretches[taken] = [Stretch(0, start, end, language)]
    return stretches


def _mended(pipeline: Pipeline, passage: Passage, decided: DecidedPassage) -> Analysis:
    parts = []
    for stretch in _widened(decided):
        _, start, end, language = stretch
        removals = removals_in(decided, start, end, language)
        parts.append((stretch, pipeline.mend(excerpt(passage, start, end), language, removals)))
    return replace(joined(passage.text, parts, decided.language), cluster=decided.cluster)


def _mender(decisions: Decisions, stand_in: Analyzer) -> Pipeline:
    """The engine and model that made the page, so that the settings of today have no say."""
    engine, model = decisions.origin.engine, decisions.origin.model
    if model and model not in bundled_models() and not os.path.isdir(model) and isinstance(stand_in, Pipeline):
        warn(f"the model {model} is gone: the same words go, but commas may differ unless --model gives its new place")
        return stand_in
    return pipeline_of(Cleaner(engine=engine, model=model))


class _Reviewer:
    """An `Analyzer` that decides nothing itself."""

    def __init__(self, decisions: Decisions, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self.waiting = iter(decisions.passages)
        self.misfit = InputError(
            f"does not split into the passages that {decisions.path} holds; "
            "use the release of Plainspoken that made the review page, or review it again"
        )

    def analyze_passages(self, passages: Sequence[Passage], language: str | None = None) -> list[Analysis]:
        decided = list(islice(self.waiting, len(passages)))
        if [each.text for each in decided] != [passage.text for passage in passages]:
            raise self.misfit
        return [_mended(self._pipeline, *pair) for pair in zip(passages, decided, strict=True)]


def decided_parts(documents: Iterable[Document], decisions: Decisions, cleaner: Analyzer) -> Iterator[Cleaned]:
    """`cleaner` only mends, and only if the model that made the page is gone."""
    reviewer = _Reviewer(decisions, _mender(decisions, cleaner))
    yield from clean_parts(documents, reviewer)
    if next(reviewer.waiting, None):
        raise reviewer.misfit
