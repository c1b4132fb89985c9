"""Carry out a reviewer's decisions, in place of a model's."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, groupby

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Kind, Passage, Removal
from plainspoken.formats.base import Document
from plainspoken.formats.cleaned import Cleaned, clean_parts
from plainspoken.pipeline.cleaner import Cleaner, pipeline_of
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


def _unprompted(passage: DecidedPassage) -> Iterator[Choice]:
    """The reviewer's own removals with kinds, which mending and training need and the page does not ask for."""
    tokens = tokenize(passage.text, passage.language)
    words = tokens.utterance.words
    kept, is_own = [True] * len(words), [False] * len(words)
    for choice in passage.removed:
        for at in tokens.places(choice.start, choice.end):
            kept[at], is_own[at] = False, choice.kind is None
    labels, staying = name_deletions(words, kept, passage.language), list(compress(range(len(words)), kept))
    for label, group in groupby(range(len(words)), lambda at: labels[at] if is_own[at] else ""):
        if label:
            run = list(group)
            resumes = bisect_right(staying, run[-1])
            following = [words[at] for at in staying[resumes : resumes + len(run) + _ECHO_REACH]]
            kind = _HESITATIONS.get(label) or _reparandum_kind(tokens, run, following)
            yield Choice(tokens.starts[run[0]], tokens.ends[run[-1]], kind, 1.0)


def removals_of(passage: DecidedPassage) -> list[Removal]:
    choices = passage.removed
    if not all(choice.kind for choice in choices):
        choices = [*choices, *_unprompted(passage)]
    return sorted(
        Removal(start, end, passage.text[start:end], kind, sure) for start, end, kind, sure in choices if kind
    )


class _Reviewer:
    """An `Analyzer` that has no settings, so that nothing but the decisions shapes the result."""

    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        self._mend = pipeline_of(Cleaner()).mend
        self._current: dict[int, DecidedPassage] = {}

    def follow(self, documents: Iterable[Document]) -> Iterator[Document]:
        """Pair each part's passages with their decisions, since they may be asked for in any order."""
        misfit = InputError(
            f"does not split into the passages that {self._decisions.path} holds; "
            "use the release of Plainspoken that made the review page, or review it again"
        )
        waiting = iter(self._decisions.passages)
        for document in documents:
            self._current = {}
            for speech in document.speeches:
                decided = next(waiting, None)
                if not decided or decided.text != speech.passage.text:
                    raise misfit
                self._current[id(speech.passage)] = decided
            yield document
        if next(waiting, None):
            raise misfit

    def analyze_passages(self, passages: Sequence[Passage], language: str | None = None) -> list[Analysis]:
        pairs = [(passage, self._current[id(passage)]) for passage in passages]
        return [
            replace(self._mend(passage, decided.language, removals_of(decided)), cluster=decided.cluster)
            for passage, decided in pairs
        ]


def decided_parts(documents: Iterable[Document], decisions: Decisions) -> Iterator[Cleaned]:
    reviewer = _Reviewer(decisions)
    return clean_parts(reviewer.follow(documents), reviewer)
