# cython: annotation_typing=False
"""From an engine's labels to what is removed: kinds, levels, protections and the user's own lists."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from plainspoken.core.results import LEVELS, Kind, Level
from plainspoken.core.speech import Labelling
from plainspoken.policy.loops import find_loops
from plainspoken.policy.protections import Reading
from plainspoken.policy.repairs import LIKELY, SURE, UNCUED, is_harmful, name_repair
from plainspoken.text.lexicon import Phrases, lexicon
from plainspoken.text.tokens import Tokens, tokenize

_LISTED = 0.99
"""The confidence of a removal that a list or a rule makes, where the engine's own is lower."""
_DOUBT = 0.15
"""Below this confidence, an engine is taken to be sure that a word stays."""
_LIKELY_LITERAL_UNPUNCTUATED = 0.75
_RUN = re.compile("[^O]+")
_SAME_LABEL = re.compile("F+|D+|E[DE]*")


class Span(NamedTuple):
    """Words to remove, by their places."""

    start: int
    end: int
    kind: Kind
    confidence: float


class Policy:
    def __init__(
        self,
        language: str,
        level: Level = "thorough",
        keep: Iterable[str] = (),
        min_confidence: float = 0.0,
        protect: Iterable[str] = (),
        fillers: Iterable[str] = (),
        annotating: bool = False,
    ) -> None:
        """`annotating` follows the engine where corpora and readers disagree: on emphasis, markers and answers."""
        self.annotating = annotating
        self.known = known = lexicon(language)
        self.depth = LEVELS.index(level)
        self.kept_kinds = frozenset((*keep, *(() if self.depth else ("correction", "false_start", "discourse"))))
        self.min_confidence = min_confidence
        self.protected, self.own_fillers = (
            Phrases(tokenize(phrase, language).utterance.words for phrase in phrases) for phrases in (protect, fillers)
        )
        self.listed = (
            known.fillers | known.doubtful_fillers | known.set_off_crutches.first_words | self.own_fillers.first_words
        )

    def spans(self, text: str, tokens: Tokens, labelling: Labelling) -> list[Span]:
        """What to remove, in order."""
        words = tokens.utterance.words
        loops = find_loops(words) if len(words) > 7 else []
        calm = not labelling.labels.strip("O") and max(labelling.confidence, default=0) < _DOUBT
        if calm and not loops and self.listed.isdisjoint(words) and "-" not in text:
            return []
        return _Review(self, Reading(text, tokens, self.known, self.annotating), labelling).spans(loops)


class _Review:
    """One passage on its way through a policy."""

    def __init__(self, policy: Policy, reading: Reading, labelling: Labelling) -> None:
        self.policy, self.reading, self.known = policy, reading, policy.known
        self.labels, self.confidence = list(labelling.labels), labelling.confidence
        self.listed: set[int] = set()
        self.protected: set[int] = set()
        self.found: list[Span] = []

    def spans(self, loops: list[tuple[int, int, int]]) -> list[Span]:
        self._apply_lists()
        for loop in loops:
            self._collapse(*loop)
        labels = "".join(self.labels)
        self.reading.spontaneous = "F" in labels or "O" in labels.strip("O")
        for run in _RUN.finditer(labels):
            start, end = run.span()
            first, last = labels.find("E", start, end), labels.rfind("E", start, end) + 1
            if first < 0:
                self._interjections(labels, start, end)
            else:
                self._interjections(labels, start, first)
                self._repair(labels, first, last, end)
        if loops:
            self.found.sort()
        return self.found

    def _relabel(self, start: int, end: int, label: str) -> None:
        for at in range(start, end):
            self.labels[at] = label
            self.listed.add(at)

    def _apply_lists(self) -> None:
        policy, reading, labels, words = self.policy, self.reading, self.labels, self.reading.words
        listed, own_until = policy.listed, 0
        for at, word in enumerate(words):
            if at < own_until:
                continue
            if word in listed or labels[at] == "F":
                size = policy.own_fillers.starting_at(words, at, reading.size)
                if size and not (reading.cuts_word(at) or reading.cuts_word(at + size) or reading.is_code(at)):
                    own_until = at + size
                    self._relabel(at, own_until, "F")
                else:
                    self._settle_filler(at, word)
            elif word[-1] == "-":
                self._settle_fragment(at, word)
            elif labels[at] == "O" and self.confidence[at] >= _DOUBT:
                self._settle_repeat(at)
        if policy.protected:
            for at in range(reading.size):
                self.protected.update(range(at, at + policy.protected.starting_at(words, at, reading.size)))

    def _settle_filler(self, at: int, word: str) -> None:
        known, reading, labels = self.known, self.reading, self.labels
        if word in known.fillers or word in known.doubtful_fillers:
            if reading.only_looks_like_filler(at) or reading.is_particle(at):
                inside = at and labels[at - 1] == "E" and (labels[at] == "E" or labels[at + 1 : at + 2] == ["E"])
                labels[at] = "E" if inside else "O"
            elif self.policy.annotating and word in known.answers and self.confidence[at] < _DOUBT:
                return
            elif word in known.fillers or (reading.is_set_off(at, at + 1) and word not in known.openers.first_words):
                self._relabel(at, at + 1, "F")
            elif word in known.real_words and labels[at] != "E":
                labels[at] = "O"
            elif labels[at] == "D" and not self.policy.annotating:
                labels[at] = "F"
            return
        size = known.set_off_crutches.starting_at(reading.words, at, reading.size)
        if size and reading.is_set_off(at, at + size) and labels[at] == "O" and at + size < reading.size:
            self._relabel(at, at + size, "D")
        elif labels[at] == "F" and known.fillers:
            labels[at] = "D"  # Corpora count "oh" and 那个 as filled pauses; the levels do not.

    def _settle_fragment(self, at: int, word: str) -> None:
        reading = self.reading
        following = at + 1
        while reading.word(following) in self.known.fillers:
            following += 1
        if reading.is_suspended(at):
            self.labels[at] = "O"
        elif reading.word(following).startswith(word[:-1]) and not word[0].isdigit():
            self._relabel(at, at + 1, "E")

    def _settle_repeat(self, at: int) -> None:
        """A repeated phrase or function word needs only the engine's doubt: the protections know the meant ones."""
        words = self.reading.words
        for size in range(1 if words[at] in self.known.function_words else 2, 7):
            end = at + size
            if words[at:end] == words[end : end + size] and self.labels[at : end + size] == ["O"] * 2 * size:
                if min(self.confidence[at:end]) >= _DOUBT:
                    self.labels[at:end] = "E" * size
                return

    def _collapse(self, start: int, period: int, copies: int) -> None:
        """Keep the first copy of a recognizer's loop: the one that was really said, at its true time."""
        phrase, end = range(start, start + period), start + period * copies
        if all(self.labels[at] == "F" or self.reading.is_number(at) for at in phrase):
            return
        self.labels[start : phrase.stop] = ["F" if self.labels[at] == "F" else "O" for at in phrase]
        self._relabel(phrase.stop, end, "O")
        self._remove(phrase.stop, end, "repetition")

    def _mean_confidence(self, places: list[int] | range) -> float:
        total = 0.0
        for at in places:
            chance = self.confidence[at]
            total += _LISTED if chance < _LISTED and at in self.listed else chance
        return float(total) / len(places)

    def _allows(self, places: list[int] | range, kind: Kind, confidence: float) -> bool:
        policy, reading = self.policy, self.reading
        return (
            kind not in policy.kept_kinds
            and confidence >= policy.min_confidence
            and self.protected.isdisjoint(places)
            and not (reading.has_code and any([reading.is_code(at) for at in places]))
        )

    def _remove(self, start: int, end: int, kind: Kind) -> None:
        places = range(start, end)
        confidence = self._mean_confidence(places)
        if self._allows(places, kind, confidence):
            self.found.append(Span(start, end, kind, confidence))

    def _fillers(self, start: int, end: int) -> None:
        at = start
        while at < end:
            size = self.policy.own_fillers.starting_at(self.reading.words, at, end) or 1
            self._remove(at, at + size, "filler")
            at += size

    def _interjections(self, labels: str, start: int, end: int) -> None:
        """Fillers and markers that belong to no repair."""
        known, words = self.known, self.reading.words
        at = start
        while at < end:
            limit = at + 1
            while limit < end and labels[limit] == labels[at]:
                limit += 1
            if labels[at] == "F":
                self._fillers(at, limit)
                at = limit
            while at < limit:
                size = known.crutches.starting_at(words, at, limit)
                wanted = size or self.policy.depth == 2 or not known.markers
                size = size or known.markers.starting_at(words, at, limit) or 1
                while at + size < limit and self.reading.cuts_word(at + size):
                    size += 1
                if wanted and (self.policy.annotating or self._is_marker(at, at + size)):
                    self._remove(at, at + size, "discourse")
                at += size

    def _is_marker(self, start: int, end: int) -> bool:
        reading, known = self.reading, self.known
        if reading.is_literal(start, end):
            return False
        retraces = (
            reading.word(end) in reading.words[max(0, start - 3) : start] and reading.mark_before(start) not in ".?"
        )
        if retraces and reading.words[start:end] in known.editing_terms and reading.word(end) != reading.word(start):
            return False  # It marks a repair that the engine missed: "to Leeds, I mean, to York".
        needed = LIKELY
        if reading.is_inside(known.likely_literal, start, end):
            needed = SURE if reading.punctuated else _LIKELY_LITERAL_UNPUNCTUATED
        elif reading.punctuated and known.drops_commas and not reading.spontaneous:
            set_off = reading.mark_before(start) != " " and reading.marks[end - 1] != " "
            needed = UNCUED if not set_off and reading.words[start:end] in known.crutches else LIKELY
        return self._mean_confidence(range(start, end)) >= needed

    def _repair(self, labels: str, start: int, end: int, resumes: int) -> None:
        """The reparandum `start:end`, and what stands between it and the repair."""
        reading = self.reading
        said = [at for at in range(start, end) if labels[at] == "E"]
        repair = [at for at in range(resumes, min(resumes + len(said) + 8, reading.size)) if labels[at] != "F"]
        terms = [at for at in range(end, resumes) if labels[at] == "D"]
        kind, confidence = name_repair(reading, said, terms, repair), self._mean_confidence(said)
        is_announced = reading.words[end:resumes] in self.known.editing_terms
        if not self._allows(said, kind, confidence) or is_harmful(reading, said, terms, repair, kind, confidence):
            self._salvage(labels, said, start, resumes, kind in ("repetition", "fragment") and not is_announced)
            return
        for piece in _SAME_LABEL.finditer(labels, start, end):
            if piece[0][0] == "F":
                self._fillers(piece.start(), piece.end())
            else:
                self.found.append(Span(piece.start(), piece.end(), kind, confidence))
        if kind in ("repetition", "fragment") and not is_announced:
            self._interjections(labels, end, resumes)
            return
        for piece in _SAME_LABEL.finditer(labels, end, resumes):
            if piece[0][0] == "F":
                self._fillers(piece.start(), piece.end())
            elif self._allows(range(piece.start(), piece.end()), "discourse", confidence):
                # An editing term stands or falls with its reparandum.
                self.found.append(Span(piece.start(), piece.end(), "discourse", confidence))

    def _salvage(self, labels: str, said: list[int], start: int, resumes: int, markers_too: bool) -> None:
        """A repair that stays still loses its fillers, fragments and exact repeats."""
        reading, words = self.reading, self.reading.words
        at = start
        while at < resumes:
            end = at + 1
            if labels[at] == "E":
                kind: Kind = "fragment" if words[at][-1] == "-" else "repetition"
                for size in range(1, 2 if kind == "fragment" else 7):
                    copy, following = (
                        list(range(at, at + size)),
                        list(range(at + size, min(at + size + 8, reading.size))),
                    )
                    if labels[at : at + size] != "E" * size or copy == said:
                        break
                    repeated = kind == "fragment" or words[at : at + size] == words[at + size : at + 2 * size]
                    if repeated and not is_harmful(reading, copy, [], following, kind, self._mean_confidence(copy)):
                        end = at + size
                        self._remove(at, end, kind)
                        break
            else:
                while end < resumes and labels[end] == labels[at]:
                    end += 1
                if labels[at] == "F" or markers_too:
                    self._interjections(labels, at, end)
            at = end
