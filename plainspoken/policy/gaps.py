"""Join the gaps that removed words leave behind: which punctuation, spaces, quotes and tags survive."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

_ATOM = re.compile(
    r"(?P<other>[(\[<{【][^()\[\]<>{}【】]+[)\]>}】]|(?<=\s)[-.]$)"
    r"|(?P<pause>[,，、;；:：…–—]+|\.{2,}|。{2,}|-+)|(?P<stop>[.!?。！？．]+)|(?P<space>\s+)"
    r"|(?P<open>[(（「『《„‚]|[\"'“‘’«»*_](?=\S{0,20}$))|(?P<close>[)）」』》”\"'“‘’«»*_])"
    r"|(?P<prefix>[$€£¥]$)|(?P<suffix>^[%°])|(?s:.)"
)
COMMAS = (",", "，", "、")


class Comma(IntEnum):
    """Whether the sentence would have a comma here had the removed words not been said."""

    NO = 0
    UNLIKELY = 1
    YES = 2


class Ruling(IntEnum):
    """A model's word on which mark belongs at a seam. It picks among those that are there."""

    NONE = 0
    COMMA = 1
    STOP = 2


class Setting(NamedTuple):
    """What the gaps alone do not tell."""

    first_in_text: bool
    last_in_text: bool
    abbreviation: bool
    """A dot after the word before is no full stop."""
    repair_from: int
    """The first removed word of a reparandum, counted from 0; or the number of removed words if there is none."""
    ends_in_reparandum: bool
    comma: Comma
    capital_follows: bool
    needs_space: bool
    ruling: Ruling | None


class Joint(NamedTuple):
    kept: tuple[tuple[int, int, int], ...]
    """(gap, start, end) of each piece that survives."""
    opener: int | None
    """The word that began the sentence which the next kept word now begins: it passes on its capital."""
    mid_sentence: bool
    """Whether nothing but spaces and a comma comes before the next kept word, so that it needs no capital."""


@dataclass(eq=False)
class _Atom:
    kind: str
    gap: int
    start: int
    text: str


def _atoms(gaps: tuple[str, ...], setting: Setting) -> list[_Atom]:
    """The gaps in pieces, without the signs that belong to removed words: `$` before, `%` after."""
    last = len(gaps) - 1
    atoms = []
    for number, gap in enumerate(gaps):
        for match in _ATOM.finditer(gap):
            kind = match.lastgroup or "other"
            if kind == "open" and number == last and setting.last_in_text:
                kind = "close"
            elif kind == "stop" and setting.abbreviation and not number and not match.start():
                kind = "other"
            if not ((kind == "prefix" and number < last) or (kind == "suffix" and number)):
                atoms.append(_Atom(kind, number, match.start(), match[0]))
    return atoms


def _without_empty_pairs(atoms: list[_Atom]) -> list[_Atom]:
    """`(um)` goes with its brackets, and `'cause, 'cause` keeps one apostrophe."""
    kept: list[_Atom] = []
    opened: list[int] = []
    for atom in atoms:
        earlier = kept[opened[-1]] if opened and kept[opened[-1]].gap < atom.gap else None
        if earlier and (atom.kind == "close" or (atom.kind == "open" and atom.text == earlier.text)):
            del kept[opened.pop() :]
            if atom.kind == "close":
                continue
        if atom.kind == "open":
            opened.append(len(kept))
        elif atom.kind in ("other", "close"):
            opened.clear()
        kept.append(atom)
    return kept


def _ruled(marks: list[_Atom], last: int, ruling: Ruling) -> tuple[list[_Atom], int | None]:
    """Of several marks of the right kind, the first: it belongs to the word that stays."""
    kind = {Ruling.NONE: "", Ruling.COMMA: "pause", Ruling.STOP: "stop"}[ruling]
    kept = [atom for atom in marks if atom.kind == kind and (kind == "stop" or atom.text in COMMAS)][:1]
    return kept, kept[0].gap if kept and kind == "stop" and kept[0].gap < last else None


def _punctuation(atoms: list[_Atom], last: int, setting: Setting) -> tuple[list[_Atom], int | None]:
    """The pauses and stops that survive, and `Joint.opener`."""
    marks = [atom for atom in atoms if atom.kind in ("pause", "stop")]
    if setting.ruling is not None:
        return _ruled(marks, last, setting.ruling)
    before, owned = [atom for atom in marks if not atom.gap], [atom for atom in marks if atom.gap]
    if setting.first_in_text or any(
        atom.kind in ("stop", "open") or atom.text in (":", "：") for atom in atoms if not atom.gap
    ):
        return before, 0
    # A stop inside a repair goes with it, since the repair continues the sentence.
    ends = last if setting.ends_in_reparandum or setting.last_in_text else -1
    for atom in owned:
        if atom.kind == "stop" and (atom.gap <= setting.repair_from or atom.gap == ends):
            return [atom], atom.gap if atom.gap < last else None
    after = [atom for atom in owned if atom.gap == last]
    if setting.last_in_text or any(atom.kind == "close" and atom.gap for atom in atoms):
        return before if after else [], None
    if setting.repair_from == 0:
        return before, None
    plain = setting.repair_from == last
    if plain and after and after[0].text not in COMMAS and (after[0].text in ";；:：" or setting.capital_follows):
        return after, None
    if not before:
        return after[:1] if plain and setting.comma == Comma.YES and after and after[0].text in COMMAS else [], None
    needed = Comma.YES if owned else Comma.UNLIKELY
    parts_words = setting.needs_space and not any(atom.kind == "space" for atom in atoms)
    return before if setting.comma >= needed or before[0].text in ";；" or parts_words else [], None


def _spaces(atoms: list[_Atom], last: int, setting: Setting) -> list[_Atom]:
    """Of spaces that now meet, one survives; none before punctuation that moved up, or after an opening quote."""
    runs = [list(run) for _, run in groupby(atoms, lambda atom: atom.kind == "space" or atom)]
    kept = []
    for number, run in enumerate(runs):
        before = runs[number - 1][0] if number else None
        after = runs[number + 1][0] if number + 1 < len(runs) else None
        untouched = len(run) == 1 and before and after and before.gap == run[0].gap == after.gap
        if run[0].kind != "space" or untouched:
            kept += run
        elif not after and setting.last_in_text:
            kept += [
                atom for atom in run if atom.gap == last or (setting.first_in_text and not atom.gap and not before)
            ][-1:]
        elif after and after.gap > run[0].gap and after.kind in ("pause", "stop", "close"):
            continue
        elif (before.kind == "open" or before.text > "\u3000") if before else setting.first_in_text:
            kept += [atom for atom in run[:1] if not atom.gap]
        else:
            kept.append(run[0])
    return kept


@lru_cache(maxsize=4096)
def join(gaps: tuple[str, ...], facts: tuple) -> Joint:
    """`gaps` are the texts before, between and after the removed words, and `facts` the fields of a `Setting`."""
    last, setting = len(gaps) - 1, Setting(*facts)
    atoms = _without_empty_pairs(_atoms(gaps, setting))
    marks, opener = _punctuation(atoms, last, setting)
    atoms = _spaces([atom for atom in atoms if atom.kind not in ("pause", "stop") or atom in marks], last, setting)
    mid_sentence = not setting.first_in_text and all(atom.kind == "space" or atom.text in COMMAS for atom in atoms)
    return Joint(tuple((atom.gap, atom.start, atom.start + len(atom.text)) for atom in atoms), opener, mid_sentence)
