"""What a vendor's module says of a result: where its words are, and every other copy of them.

Such a module has `layouts(data)`, which is empty unless `data` is that vendor's.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from plainspoken.formats.copies import Tokenized, partners
from plainspoken.formats.json_source import Path, Revision
from plainspoken.formats.recognizers.json_fields import Field

_SAMPLE = 1500
_ALIKE = 0.7


@dataclass
class Copy:
    """Strings that, read in order, hold all the speech of their channels."""

    fields: list[Field]
    is_cased: bool = True
    is_spelled: bool = False
    """Letters or pieces that do not show where words end."""
    quotes: Sequence[Field] | None = None
    """The words of the layout that it repeats, if not all."""


@dataclass
class Layout:
    """Speech that is cleaned once. Its paths start at `root`."""

    segments: list[Field]
    """The text as it is punctuated and spaced. Empty if the words say that themselves."""
    words: list[Field]
    copies: Callable[[], Iterable[Copy]] = tuple
    """Besides those two. They can be large, so they are made only when they are needed."""
    language: Any = None
    times: list[Field] = field(default_factory=list)
    """Words that are timed, though not listed."""
    mend: Callable[[Revision], None] | None = None
    """Brings up to date what counts the words or points at them."""
    root: Path = ()


def opening(fields: Iterable[Field]) -> Tokenized:
    """The first words of some strings, enough to tell a copy by."""
    text = ""
    for each in fields:
        text += f" {each.text[:_SAMPLE]}"
        if len(text) > _SAMPLE:
            break
    return Tokenized(text[:_SAMPLE])


def are_alike(fields: Iterable[Field], others: Iterable[Field]) -> bool:
    """Whether both hold the same speech, though numbers and the like may be spelled differently."""
    ours, theirs = opening(fields), opening(others)
    shared = sum(partner >= 0 and theirs.tokens[partner][0].isalnum() for partner in partners(ours, theirs))
    return shared >= _ALIKE * max(sum(token[0].isalnum() for token in side.tokens) for side in (ours, theirs))
