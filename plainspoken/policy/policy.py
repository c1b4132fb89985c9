"""From an engine's labels to what is removed: the level, the user's own lists, and a choice of rules."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from plainspoken.core.results import LEVELS, Kind, Level
from plainspoken.core.speech import Labelling
from plainspoken.policy import limits
from plainspoken.policy.candidates import Double, Draft, Marker, Repair, double_of, name_repair
from plainspoken.policy.cuts import Cut, runs
from plainspoken.policy.loops import find_loops
from plainspoken.policy.reading import Reading
from plainspoken.policy.rules.table import Rule, Rules
from plainspoken.text import han
from plainspoken.text.lexicon import Phrases, lexicon
from plainspoken.text.tokens import Tokens, tokenize

_RUN = re.compile("[^O]+")
_SAME_LABEL = re.compile("F+|D+|E[DE]*")


class Wishes(NamedTuple):
    """The user's settings: see `Cleaner`."""

    level: Level = "thorough"
    keep: tuple[str, ...] = ()
    min_confidence: float = 0.0
    protect: tuple[str, ...] = ()
    fillers: tuple[str, ...] = ()


class Policy:
    def __init__(self, language: str, rules: Rules, wishes: Wishes | None = None) -> None:
        level, keep, self.min_confidence, protect, fillers = wishes or Wishes()
        self.known = known = lexicon(language)
        self.rules = rules
        self.takes_openers = level == LEVELS[-1] or not known.markers
        self.kept_kinds = frozenset((*keep, *(("correction", "false_start", "discourse") if level == "light" else ())))
        self.protected, self.own_fillers = (
            Phrases(tokenize(phrase, language).utterance.words for phrase in phrases) for phrases in (protect, fillers)
        )
        self.fillers = known.fillers | known.doubtful_fillers
        self.listed = self.fillers | known.set_off_crutches.first_words | self.own_fillers.first_words

    def cuts(self, text: str, tokens: Tokens, labelling: Labelling, reasons: dict[int, str] | None = None) -> list[Cut]:
        """What to remove, in order. `reasons` gets the rule or setting that decided, by each word's place."""
        words = tokens.utterance.words
        loops = find_loops(words) if len(words) >= limits.COPIES_OF_WORD else []
        calm = not labelling.labels.strip("O") and max(labelling.confidence, default=0) < limits.DOUBT
        has_fragment = "-" in text and any(word[-1] == "-" for word in words)
        if calm and not loops and not has_fragment and self.listed.isdisjoint(words):
            return []
        return _Review(self, Reading(text, tokens, self.known), labelling, reasons).cuts(loops)


class _Review:
    """One passage on its way through a policy."""

    def __init__(self, policy: Policy, reading: Reading, labelling: Labelling, reasons: dict[int, str] | None) -> None:
        self.policy, self.rules, self.reading, self.known = policy, policy.rules, reading, policy.known
        self.labels, self.confidence = list(labelling.labels), labelling.confidence
        self.reasons = reasons
        self.certain: set[int] = set()
        self.protected: set[int] = set()
        self.found: list[Cut] = []

    def cuts(self, loops: list[tuple[int, int, int]]) -> list[Cut]:
        self._settle_words()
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
        return self.found if self.reading.text.isascii() else self._without_fusions()

    def _note(self, places: Iterable[int], reason: str) -> None:
        if self.reasons is not None:
            self.reasons.update(dict.fromkeys(places, reason))

    def _relabel(self, start: int, end: int, label: str, reason: str, certain: bool) -> None:
        self.labels[start:end] = label * (end - start)
        self._note(range(start, end), reason)
        if certain:
            self.certain.update(range(start, end))

    def _settle_words(self) -> None:
        policy, rules, reading, labels, words = self.policy, self.rules, self.reading, self.labels, self.reading.words
        draft, listed, doubt, own_until = Draft(labels, self.confidence), policy.listed, limits.DOUBT, 0
        for at, (word, chance) in enumerate(zip(words, self.confidence, strict=True)):
            if word in listed or labels[at] == "F":
                if at < own_until:
                    continue
                size = policy.own_fillers.starting_at(words, at, reading.size)
                if size and not (reading.cuts_word(at) or reading.cuts_word(at + size) or reading.is_code(at)):
                    own_until = at + size
                    self._relabel(at, own_until, "F", "--filler", certain=True)
                else:
                    self._settle(rules.fillers if word in policy.fillers else rules.crutches, draft, at)
            elif labels[at] == "D" and word in self.known.answers:
                self._settle(rules.answers, draft, at)
            elif word[-1] == "-":
                self._settle(rules.fragments, draft, at)
            elif chance >= doubt and labels[at] == "O":
                self._settle(rules.doubted, draft, at)
        if policy.protected:
            for at in range(reading.size):
                self.protected.update(range(at, at + policy.protected.starting_at(words, at, reading.size)))

    def _settle(self, rules: Sequence[Rule], draft: Draft, at: int) -> None:
        labels = self.labels
        for rule in rules:
            if size := rule.applies(self.reading, draft, at):
                label = rule.label or labels[at]
                # A look-alike is an ordinary word, so inside a reparandum it goes with the others.
                inside = at > 0 and labels[at - 1] == "E" and "E" in labels[at : at + 2]
                if rule.label == "O" and inside and rules is self.rules.fillers:
                    label = "E"
                self._relabel(at, at + size, label, rule.name, rule.certain)
                return

    def _collapse(self, start: int, period: int, copies: int) -> None:
        """Keep the first copy of a recognizer's loop: the one that was really said, at its true time."""
        phrase, end = range(start, start + period), start + period * copies
        if all(self.labels[at] == "F" or self.reading.is_number(at) for at in phrase):
            return
        self.labels[start : phrase.stop] = ["F" if self.labels[at] == "F" else "O" for at in phrase]
        self._relabel(phrase.stop, end, "O", "loop", certain=True)
        self._remove(phrase.stop, end, "repetition")

    def _mean_confidence(self, places: Sequence[int]) -> float:
        total = 0.0
        for at in places:
            chance = self.confidence[at]
            total += limits.LISTED if chance < limits.LISTED and at in self.certain else chance
        return float(total) / len(places)

    def _allows(self, places: Sequence[int], kind: Kind, confidence: float) -> bool:
        """The user's settings, and the promise that code is never touched."""
        if kind in self.policy.kept_kinds:
            self._note(places, "--level or --keep")
        elif confidence < self.policy.min_confidence:
            self._note(places, "--min-confidence")
        elif not self.protected.isdisjoint(places):
            self._note(places, "--protect")
        elif self.reading.has_code and any(map(self.reading.is_code, places)):
            self._note(places, "code")
        else:
            return True
        return False

    def _is_kept(self, rules: Sequence[Rule], candidate: Marker | Repair | Double, places: Iterable[int]) -> bool:
        for rule in rules:
            if rule.applies(self.reading, candidate):
                self._note(places, rule.name)
                return True
        return False

    def _is_harmful(self, said: list[int], terms: list[int], after: list[int], kind: Kind, confidence: float) -> bool:
        rules, repair = self.rules, Repair(self.reading, said, terms, after, kind, confidence)
        if self._is_kept(rules.repairs if after else rules.unrepaired, repair, said + terms):
            return True
        doubles = rules.han_doubles if han.is_han(self.reading.words[said[0]]) else rules.doubles
        double = double_of(self.reading, repair) if doubles else None
        return double is not None and self._is_kept(doubles, double, said)

    def _remove(self, start: int, end: int, kind: Kind) -> None:
        places = range(start, end)
        confidence = self._mean_confidence(places)
        if self._allows(places, kind, confidence):
            self.found.append(Cut(start, end, kind, confidence))

    def _fillers(self, start: int, end: int) -> None:
        at = start
        while at < end:
            size = self.policy.own_fillers.starting_at(self.reading.words, at, end) or 1
            self._remove(at, at + size, "filler")
            at += size

    def _interjections(self, labels: str, start: int, end: int) -> None:
        """Fillers and markers that belong to no repair."""
        at = start
        while at < end:
            limit = at + 1
            while limit < end and labels[limit] == labels[at]:
                limit += 1
            (self._fillers if labels[at] == "F" else self._markers)(at, limit)
            at = limit

    def _doubt_before(self, at: int) -> float:
        while at and self.labels[at - 1] == "F":
            at -= 1
        return self.confidence[at - 1] if at and self.labels[at - 1] == "O" else 0.0

    def _markers(self, at: int, limit: int) -> None:
        known, words = self.known, self.reading.words
        while at < limit:
            crutch = known.crutches.starting_at(words, at, limit)
            end = at + (crutch or known.markers.starting_at(words, at, limit) or 1)
            while end < limit and self.reading.cuts_word(end):
                end += 1
            places = range(at, end)
            if not (crutch or self.policy.takes_openers):
                self._note(places, "--level")
            else:
                marker = Marker(at, end, words[at:end], self._mean_confidence(places), self._doubt_before(at))
                if not self._is_kept(self.rules.markers, marker, places):
                    self._remove(at, end, "discourse")
            at = end

    def _repair(self, labels: str, start: int, end: int, resumes: int) -> None:
        """The reparandum `start:end`, and what stands between it and the repair."""
        reading = self.reading
        said = [at for at in range(start, end) if labels[at] == "E"]
        reach = min(resumes + len(said) + limits.REPAIR_REACH, reading.size)
        after = [at for at in range(resumes, reach) if labels[at] != "F"]
        terms = [at for at in range(end, resumes) if labels[at] == "D"]
        kind, confidence = name_repair(reading, said, terms, after), self._mean_confidence(said)
        is_stumble = kind in ("repetition", "fragment") and reading.words[end:resumes] not in self.known.editing_terms
        if not self._allows(said, kind, confidence) or self._is_harmful(said, terms, after, kind, confidence):
            self._salvage(labels, said, start, resumes, is_stumble)
            return
        for piece in _SAME_LABEL.finditer(labels, start, end):
            if piece[0][0] == "F":
                self._fillers(*piece.span())
            else:
                self.found.append(Cut(*piece.span(), kind, confidence))
        if is_stumble:
            self._interjections(labels, end, resumes)
            return
        for piece in _SAME_LABEL.finditer(labels, end, resumes):
            if piece[0][0] == "F":
                self._fillers(*piece.span())
            elif self._allows(range(*piece.span()), "discourse", confidence):
                # An editing term stands or falls with its reparandum.
                self.found.append(Cut(*piece.span(), "discourse", confidence))

    def _salvage(self, labels: str, said: list[int], start: int, resumes: int, markers_too: bool) -> None:
        """A repair that stays still loses its fillers, fragments and exact repeats."""
        at = start
        while at < resumes:
            end = at + 1
            if labels[at] == "E":
                end = self._salvage_stumble(labels, said, at)
            else:
                while end < resumes and labels[end] == labels[at]:
                    end += 1
                if labels[at] == "F" or markers_too:
                    self._interjections(labels, at, end)
            at = end

    def _salvage_stumble(self, labels: str, said: list[int], at: int) -> int:
        """Remove the fragment or repeat that begins here, if there is one, and give the place to go on from."""
        words = self.reading.words
        kind: Kind = "fragment" if words[at][-1] == "-" else "repetition"
        for end in range(at + 1, at + 1 + (1 if kind == "fragment" else limits.LONGEST_REPEAT)):
            copy = list(range(at, end))
            if labels[at:end] != "E" * len(copy) or copy == said:
                break
            if kind == "fragment" or words[at:end] == words[end : end + len(copy)]:
                after = list(range(end, min(end + limits.REPAIR_REACH, len(words))))
                if not self._is_harmful(copy, [], after, kind, self._mean_confidence(copy)):
                    self._note(copy, "stumble")
                    self._remove(at, end, kind)
                    return end
        return at + 1

    def _without_fusions(self) -> list[Cut]:
        """No space may be added, so what alone parts two Latin words stays."""
        kept: list[Cut] = []
        for run in runs(self.found):
            if self.reading.would_fuse(run[0].start, run[-1].end):
                self._note(range(run[0].start, run[-1].end), "fused-words")
            else:
                kept += run
        return kept
