"""What Praat and ELAN share: tiers of timed annotations, of which only some hold speech."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.base import Document
from plainspoken.formats.copies import Reference
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Changes, Run, Speech, Turns
from plainspoken.formats.text.lines import lead_of
from plainspoken.formats.text.plain import spoken
from plainspoken.formats.text.vocabulary import is_filler, is_function_word, words_of

_NAMES_SPEECH = re.compile(
    r"(?i)word|w[oö]rt|utter|trans[ck]ri|speech|sentence|ortho|(?<![a-z])(?:ort|tx|text)(?![a-z])|[词詞句]"
)
_NAMES_OTHER = re.compile(
    r"(?i)(?<![a-z])phon|syll|silbe|morph|lemma|gloss|transla|übersetz|comment|kommentar|gest(?:ur|ik|e\b)|gaze|prosod"
    r"|pinyin|音素|音节|拼音|声调|翻译|注释|备注|(?<![a-z])(?:pos|ipa|sampa|kan|mau|ft|ge|mb|ps|ref|ids?|notes?|notiz(?:en)?"
    r"|tones?|tobi|tags?|codes?|coding|labels?|topics?|events?|acts?)(?![a-z])"
)
_SILENCE = re.compile(r"(?i)\W*(?:sil|sp|spn|pau|<p:>)?\W*")
_TAG = r"</?[A-Za-z]\w*>"
_SAMPLE = 2000
"""The words by which a tier is judged."""
_LEAST_SMALL_WORDS = 0.15
_LEAST_WORD_LENGTH = 3
_LEAST_COPIED = 0.8
_PROBE = 10


class Annotation(NamedTuple):
    slot: Slot
    start: float
    end: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


@dataclass(eq=False)
class Tier:
    name: str
    annotations: list[Annotation]
    speaker: str | None = None
    language: str | None = None
    may_be_speech: bool = True
    """False where the file says that the tier holds points, or codes from a list."""
    parent: Tier | None = None

    def __post_init__(self) -> None:
        self.annotations = [each for each in self.annotations if not _SILENCE.fullmatch(each.slot.text)]

    def ancestors(self) -> list[Tier]:
        found, tier = [], self
        while tier.parent:
            tier = tier.parent
            found.append(tier)
        return found

    @cached_property
    def holds_words(self) -> bool:
        """By its name if that tells, else by whether it reads like speech and not like phones or codes."""
        if not self.annotations or not self.may_be_speech or _NAMES_OTHER.search(self.name):
            return False
        return bool(_NAMES_SPEECH.search(self.name)) or _reads_like_speech(
            [each.slot.text for each in self.annotations]
        )


def _reads_like_speech(texts: Sequence[str]) -> bool:
    texts = texts[:_SAMPLE]
    words = [word for text in texts for word in words_of(text)][:_SAMPLE]
    others = [word for word in words if not is_filler(word)]
    are_phrases = sum(len(text.split()) > 1 or not text.isascii() or text[-1] in ".,?!" for text in texts) * 2 >= len(
        texts
    )
    if not others:
        return bool(words)
    if not are_phrases and all(map(str.isupper, texts)):
        return False
    # A phone may be spelled like a word of one letter.
    small = sum(is_function_word(word) and (len(word) > 1 or not word.isascii()) for word in others)
    is_wordy = sum(len(word.encode()) for word in others) >= _LEAST_WORD_LENGTH * len(others)
    return small >= _LEAST_SMALL_WORDS * len(others) or (are_phrases and is_wordy and len(set(texts)) * 2 > len(texts))


def annotation_slot(raw: str, start: int, escapes: str, shown: Callable[[str], str]) -> Slot:
    """The text of an annotation. A pair of tags, as in `<UNSURE>um</UNSURE>`, goes when its words do."""

    def meaning(markup: str) -> tuple[str, str]:
        if not re.fullmatch(_TAG, markup):
            return shown(markup), ""
        return ("", markup[1:-1]) if f"</{markup.strip('</>')}>" in raw else (markup, "")

    return Slot.read(raw, start, re.compile(f"{escapes}|{_TAG}" if "</" in raw else escapes), meaning)


def _copies(original: Tier, other: Tier) -> dict[Slot, list[Slot]] | None:
    """If `other` has the same words at the same times, its annotations by the annotation that they repeat."""

    def host_of(annotation: Annotation) -> Annotation:
        index = bisect_right(original.annotations, annotation.middle, key=lambda each: each.start)
        return original.annotations[max(0, index - 1)]

    # Most pairs of tiers are different speakers', which their first annotations show.
    if not any((host := host_of(each)).start <= each.middle <= host.end for each in other.annotations[:_PROBE]):
        return None
    groups: dict[Slot, list[Slot]] = {}
    for annotation in other.annotations:
        groups.setdefault(host_of(annotation).slot, []).append(annotation.slot)
    shared = total = 0
    for host_slot, slots in groups.items():
        own, theirs = set(words_of(host_slot.text)), {word for slot in slots for word in words_of(slot.text)}
        shared, total = shared + len(own & theirs), total + max(len(own), len(theirs))
    return groups if shared >= _LEAST_COPIED * total else None


class Tiered(Document):
    """`wanted` names the tiers to clean. If there are none, those that hold speech are found."""

    def __init__(self, source: str, wanted: Sequence[str]) -> None:
        super().__init__(source)
        self._wanted = wanted
        self._copies: list[tuple[Tier, dict[Slot, list[Slot]]]] = []
        self._languages: dict[Slot, str | None] = {}

    def tiers(self) -> list[Tier]:
        raise NotImplementedError

    def escape(self, text: str) -> str:
        raise NotImplementedError

    def _chosen(self, tiers: list[Tier]) -> list[Tier]:
        names = ", ".join(repr(tier.name) for tier in tiers)
        if missing := [name for name in self._wanted if all(tier.name != name for tier in tiers)]:
            raise InputError(f"has no tier {missing[0]!r}; give --tier one of {names}")
        if self._wanted:
            return [tier for tier in tiers if tier.name in self._wanted and tier.annotations]
        chosen = [tier for tier in tiers if tier.holds_words]
        if not chosen and any(tier.annotations for tier in tiers):
            raise InputError(f"has no tier that is clearly speech; give --tier one of {names}")
        return chosen

    def _originals(self, chosen: list[Tier]) -> list[Tier]:
        """The tiers that are cleaned. A tier that repeats one of them word for word follows it."""
        originals: list[Tier] = []
        for tier in sorted(chosen, key=lambda tier: (len(tier.ancestors()), len(tier.annotations))):
            tier.annotations.sort(key=lambda each: each.start)
            if groups := next(filter(None, (_copies(original, tier) for original in originals)), None):
                self._copies.append((tier, groups))
            elif self._wanted or set(tier.ancestors()).isdisjoint(originals):  # Else it is a translation or a gloss.
                originals.append(tier)
        return originals

    def parse(self) -> list[Speech]:
        tiers, turns = self._originals(self._chosen(self.tiers())), Turns()
        annotations = [(annotation, tier) for tier in tiers for annotation in tier.annotations]
        for (outer, start, end), tier in sorted(annotations, key=lambda pair: pair[0].start):
            lead = lead_of(outer.text)
            for slot, aside in spoken(outer.text, lead, 0, outer):
                run = turns.run_for(aside or lead.speaker or tier.speaker or tier.name, start, end, bool(aside), tier)
                run.add(slot, [(0, len(slot.text), start, end)] if end > start else ())
                self._languages[slot] = tier.language
        return turns.speeches()

    def language_of(self, speech: Speech) -> str | None:
        return self._languages[speech.slots[0]]

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        changes = self.changes(analyses)
        for tier, groups in self._copies:
            is_cased = not all(each.slot.text == each.slot.text.lower() for each in tier.annotations)
            for original, slots in groups.items():
                if original in changes:
                    _follow(Reference(original.text, changes[original]), slots, is_cased, changes)
        return sorted(patch for slot, edits in changes.items() for patch in slot.patches(edits, self.escape))


def _follow(reference: Reference, slots: list[Slot], is_cased: bool, changes: Changes) -> None:
    run = Run()
    for slot in slots:
        run.add(slot)
    copy = run.speech()
    if edits := reference.follow(copy.passage.text, is_cased):
        copy.share(edits, changes)
