"""DUEL and PentoRef: Praat TextGrid or ELAN files whose `A-utts` and `B-utts` tiers mark up repairs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from plainspoken.core.textfiles import read_text
from plainspoken.text.record import Record, as_reparandum

_TIERS = ("A-utts", "B-utts")
_STANDARD_FORM = re.compile(r"""<([vm])\s*=\s*["']+([^<>]*?)["']+\s*>[^<>]*</\1>""")
_SPLIT_WORD = re.compile(r"<p>([^<>]*)-\s*</?p>[\s.]*<p>\s*-")
_FRAGMENT = re.compile(r"<p(?:\s*=[^<>]*)?>\s*([^\s<>(){}+]+)")
_MARKED = "\0"
"""Follows a tagged fragment. An untagged final hyphen is a suspended one, or ends an abandoned utterance."""
_TAG = re.compile(r"<[^<>]*>")
_PIECE = re.compile(r"\{\s*(?:BC|[FXf])(?![a-z])|[(){}+]|[^\s(){}+.?!,;。，？！\"<>]+")
_TONE = re.compile(r"(?<=[^\W\d])[1-5]$")


def _pieces(text: str) -> list[str]:
    text = _SPLIT_WORD.sub(r"\1", _STANDARD_FORM.sub(r"\2", text.replace(":", "").replace("：", "")))
    text = _FRAGMENT.sub(lambda match: f" {match[1].rstrip('-.')}-{_MARKED} ", text)
    return [piece for piece in _PIECE.findall(_TAG.sub(" ", text).replace("$", "")) if piece != "-"]


def parse(text: str) -> Record:
    record = Record()
    brackets: list[int] = []
    brace = "O"
    pieces = _pieces(text)
    if pieces:
        # Outside brackets, a last word that is cut off ends an abandoned utterance, which stays.
        pieces[-1] = pieces[-1].removesuffix(_MARKED)
    for piece in pieces:
        if piece == "(":
            brackets.append(len(record.words))
        elif piece == "+":
            if brackets:
                span = slice(brackets[-1], None)
                record.labels[span] = as_reparandum(record.labels[span])
        elif piece == ")":
            del brackets[-1:]
        elif piece[0] == "{":
            brace = {"": "D", "F": "F"}.get(piece[1:].strip().upper(), "O")
        elif piece == "}":
            brace = "O"
        elif any(map(str.isalnum, piece)):
            label = "E" if brace == "O" and piece.endswith(_MARKED) else brace
            record.add(_TONE.sub("", piece.removesuffix(_MARKED)), label)
    return record


def _textgrid_tiers(path: Path) -> Iterator[tuple[str, list[str]]]:
    from praatio.utilities.errors import PraatioException
    from praatio.utilities.textgrid_io import parseTextgridStr

    # The bare parser, since praatio's classes refuse PentoRef's intervals of no length.
    try:
        grid = parseTextgridStr(read_text(path), includeEmptyIntervals=False)
    except PraatioException as error:
        raise ValueError(str(error).split("\n")[0]) from error
    for tier in grid["tiers"]:
        yield tier["name"], [entry[-1] for entry in tier["entries"]]


def _elan_tiers(path: Path) -> Iterator[tuple[str, list[str]]]:
    for tier in ElementTree.parse(path).iter("TIER"):
        yield tier.attrib["TIER_ID"], [value.text or "" for value in tier.iter("ANNOTATION_VALUE")]


def read(path: Path, language: str) -> Iterator[Record]:
    # DUEL has a folder for each pair of speakers; PentoRef has one for each experiment.
    pair, folder = path.stem.split("_")[0], path.resolve().parent.name
    conversation = pair if folder == pair else f"{folder}-{pair}"
    for tier, texts in (_elan_tiers if path.suffix.lower() == ".eaf" else _textgrid_tiers)(path):
        if tier in _TIERS:
            for record in map(parse, texts):
                record.speaker, record.conversation = conversation + tier[0], conversation
                yield record
