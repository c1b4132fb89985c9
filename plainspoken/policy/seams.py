"""Where words were removed, a model says which of the marks there stays, and whether the next word's capital does."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from plainspoken.core.punctuation import Guess, Punctuator
from plainspoken.policy import limits
from plainspoken.policy.cuts import Cut, kept_places, runs
from plainspoken.policy.gaps import COMMAS, Ruling
from plainspoken.text.tokens import Tokens

_PLAIN_GAP = re.compile(r"[,，、.。]?\s*").fullmatch
_BREAK = re.compile(r"\s*(?:[,，、.。]|\.\.\.|[…—–-]+)?\s*").fullmatch
"""What may follow a removed word, if the model is to rule. Quotes, brackets and the like are left to `gaps`."""
_STOPS = ".。"
_INTERJECTIONS = ("filler", "discourse")


class Seam(NamedTuple):
    """The words `first:last` are removed, of which `repair` is the first in a reparandum, or else `last`."""

    first: int
    last: int
    repair: int
    ends_in_reparandum: bool
    ruling: Ruling | None = None
    lowers: bool = False
    """Whether the next word loses its capital, unless it begins a sentence."""


def seams_of(cuts: Sequence[Cut]) -> list[Seam]:
    seams = []
    for run in runs(cuts):
        repair = next((cut.start for cut in run if cut.kind not in _INTERJECTIONS), run[-1].end)
        seams.append(Seam(run[0].start, run[-1].end, repair, run[-1].kind not in _INTERJECTIONS))
    return seams


def gaps_of(text: str, tokens: Tokens, seam: Seam) -> tuple[str, ...]:
    """The texts before, between and after the removed words."""
    starts, ends, first, last = tokens.starts, tokens.ends, seam.first, seam.last
    floors = ends[first - 1 : last] if first else [0, *ends[:last]]
    ceilings = starts[first : last + 1] if last < len(starts) else [*starts[first:], len(text)]
    return tuple([text[floor:ceiling] for floor, ceiling in zip(floors, ceilings, strict=True)])


class _Offer(NamedTuple):
    """The marks that a seam has to choose from."""

    comma_before: bool
    comma_after: bool
    stop: bool


def _offer(text: str, tokens: Tokens, seam: Seam) -> _Offer | None:
    """None where there is no choice. The marks inside a reparandum go with it, and the one before it stays."""
    gaps = gaps_of(text, tokens, seam)
    if seam.repair == seam.first or not _PLAIN_GAP(gaps[0]) or not all(map(_BREAK, gaps[1:])):
        return None
    before, *owned = [gap.strip() or " " for gap in gaps[: seam.repair - seam.first + 1]]
    is_abbreviation = before == "." and tokens.utterance.marks[seam.first - 1] != "."
    words = tokens.utterance.words[seam.first - 1], tokens.utterance.words[seam.last]
    # Without its mark, two numbers would read as one, and two Latin words in Mandarin would fuse.
    needs_mark = all(word[0].isdigit() for word in words) or (max(words) < "\u3000" and " " not in "".join(gaps))
    offer = _Offer(before in COMMAS, owned[-1] in COMMAS, any(mark in _STOPS for mark in (before, *owned)))
    return offer if any(offer) and not (is_abbreviation or needs_mark) else None


def _ruling(offer: _Offer, guess: Guess) -> Ruling:
    if offer.stop:
        if guess.nothing >= limits.STOP_GOES:
            return Ruling.NONE
        return Ruling.COMMA if offer.comma_before and guess.comma > guess.stop else Ruling.STOP
    lone = limits.LONE_COMMA_GOES if offer.comma_before else limits.LATE_COMMA_GOES
    needed = limits.COMMA_GOES if offer.comma_before and offer.comma_after else lone
    return Ruling.NONE if guess.nothing >= needed else Ruling.COMMA


def _may_be_stray_capital(tokens: Tokens, seam: Seam, offer: _Offer | None) -> bool:
    begins_sentence = offer is None and tokens.utterance.marks[seam.first - 1] in ".?"
    return tokens.utterance.shapes[seam.last] == "X" and seam.last > seam.first and not begins_sentence


def _closing_commas(text: str, tokens: Tokens, cuts: Sequence[Cut]) -> Iterator[Seam]:
    """A correction is often set off as a whole: "Turn left, I mean right, at the church." No word goes at its end."""
    marks, found = tokens.utterance.marks, runs(cuts)
    for run, limit in zip(found, [*(each[0].start for each in found[1:]), len(marks)], strict=False):
        said = [cut for cut in run if cut.kind == "correction"]
        if said and run[-1].kind == "discourse" and marks[said[-1].end - 1] == ",":
            reach = run[-1].end + sum(cut.end - cut.start for cut in said) + limits.CORRECTION_REACH
            at = next((at + 1 for at in range(run[-1].end, min(reach, limit - 1)) if marks[at] != " "), 0)
            if (
                at
                and gaps_of(text, tokens, Seam(at, at, at, False)) == (", ",)
                and not tokens.utterance.words[at][0].isdigit()
            ):
                yield Seam(at, at, at, False)


def judged(text: str, tokens: Tokens, cuts: Sequence[Cut], punctuator: Punctuator) -> list[Seam]:
    """The model reads the words that stay, and is asked only about the seams that leave a choice."""
    seams = sorted([*seams_of(cuts), *_closing_commas(text, tokens, cuts)])
    gaps, offers, removed = [], {}, 0
    for number, seam in enumerate(seams):
        if seam.first > 0 and seam.last < len(tokens.starts):
            offer = _offer(text, tokens, seam) if seam.last > seam.first else _Offer(True, False, False)
            if offer or _may_be_stray_capital(tokens, seam, offer):
                gaps.append(seam.first - removed - 1)
                offers[number] = offer
        removed += seam.last - seam.first
    if gaps:
        guesses = punctuator.guess(tokens.utterance.take(kept_places(cuts, len(tokens.starts))), gaps)
        for (number, offer), guess in zip(offers.items(), guesses, strict=True):
            lowers = 1 - guess.capital >= limits.CAPITAL_GOES and _may_be_stray_capital(tokens, seams[number], offer)
            seams[number] = seams[number]._replace(ruling=_ruling(offer, guess) if offer else None, lowers=lowers)
    return seams
