"""Decide which line breaks only wrap a paragraph. Without good evidence a line stands alone."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.formats.speech import ends_sentence, is_wide

_WIDEST = 160
_NARROWEST = 30
_NARROWEST_CASELESS = 16
_LONGEST_PARAGRAPH = 40
_FEW_LINES = 12
_FULL = 0.9


def _width(line: str) -> int:
    return len(line) if line.isascii() else len(line) + sum(map(is_wide, line))


def _first_word(line: str) -> str:
    line = line.lstrip()
    return line[:1] if is_wide(line[:1]) else line.partition(" ")[0]


def continues(line: str, following: str) -> bool:
    """Whether spelling suggests that a sentence runs on from one line to the next."""
    word = _first_word(following)
    return not ends_sentence(line) and (not word[:1].isupper() or word.rstrip(",")[:2] in ("I", "I'", "I’"))


def soft_breaks(lines: Sequence[str], is_markdown: bool) -> list[bool]:
    """For each line but the last of a block without blank lines, whether the next continues it.

    The evidence is either a margin that explains the breaks in mid-sentence, or a short block of punctuated prose.
    """
    pairs = range(len(lines) - 1)
    is_markdown = is_markdown and len(lines) <= _LONGEST_PARAGRAPH
    if len(lines) < 2 or (not is_markdown and max(map(len, lines)) > _WIDEST):
        return [False] * len(pairs)
    widths = [_width(line) for line in lines]
    margin = max(widths)
    is_prose = len(lines) <= _LONGEST_PARAGRAPH and ends_sentence(lines[-1]) and not lines[0][0].islower()
    # A few unrelated lines are often about as long as each other, so they must fit the margin exactly.
    least = margin * (_FULL if is_prose or len(lines) > _FEW_LINES else 1)
    is_full = [widths[i] + 1 + _width(_first_word(lines[i + 1])) > least for i in pairs]
    if not is_prose and not is_markdown and sum(is_full) * 2 < len(pairs):
        return [False] * len(pairs)
    mid_sentence = [is_full[i] for i in pairs if not ends_sentence(lines[i])]
    needed = 1 if is_prose else 2 if margin >= 2 * _NARROWEST else 3
    has_margin = margin >= _NARROWEST and sum(mid_sentence) >= max(needed, 0.8 * len(mid_sentence), len(pairs) / 2)

    def runs_on(i: int) -> bool:
        if lines[i + 1].upper() == lines[i + 1] or is_wide(lines[i + 1][0]):
            return is_full[i] and margin >= _NARROWEST_CASELESS and not ends_sentence(lines[i])
        return continues(lines[i], lines[i + 1])

    return [(has_margin and is_full[i]) or ((is_prose or is_markdown) and runs_on(i)) for i in pairs]
