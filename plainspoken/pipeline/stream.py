"""Cleaning of live speech, with a bounded delay."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import groupby

from plainspoken.core.errors import OptionError
from plainspoken.core.results import Kind, apply_edits
from plainspoken.pipeline.editor import Editor
from plainspoken.policy.cuts import Cut
from plainspoken.text import han
from plainspoken.text.tokens import Tokens

DELAY = 8
_CONTEXT = 32
"""How many final words the engine still sees."""
_LONGEST_REMOVAL = 200


class Stream:
    """Takes words as a recognizer emits them. Get one from `Cleaner.stream()`, one for each speaker and thread.

    What `feed` and `flush` return, put end to end, is the cleaned text.
    """

    def __init__(
        self,
        detect: Callable[[Iterable[str]], str],
        editor: Callable[[str], Editor],
        delay: int,
    ) -> None:
        if delay < 1:
            raise OptionError(f"the delay must be at least one word, not {delay}")
        self._detect, self._editor, self._delay = detect, editor, delay
        self._language: str | None = None
        self._begin_line()

    def _begin_line(self) -> None:
        self._text = ""
        self._final: list[Kind | None] = []
        """For each final word still in `_text`, its kind if it was removed."""
        self._given = 0
        """How much of `_text` has been given back."""
        self._provisional = ""

    @property
    def provisional(self) -> str:
        """The cleaned text that follows what was given back. Later words may change it."""
        return self._provisional

    def feed(self, text: str) -> str:
        """Add one or more whole words, and get the text that has become final. A line break ends the utterance."""
        *lines, rest = text.split("\n")
        return "".join([self._advance(line, 0) + "\n" for line in lines]) + self._advance(rest, self._delay)

    def flush(self) -> str:
        """End the utterance, and get the rest of it."""
        return self._advance("", 0)

    def _append(self, text: str) -> None:
        last, first = self._text[-1:], text[:1]
        wide = han.is_han(first) or last > "\u3000"
        if last.strip() and (first.isalnum() or (first and first in '%[<($€£"“')) and not wide:
            self._text += " "
        self._text += text

    def _advance(self, more: str, delay: int) -> str:
        if delay and not more:
            return ""
        self._append(more)
        text = self._text
        language = self._language or self._detect([text])
        editor = self._editor(language)
        tokens, cuts = editor.first_reading(text)
        size = len(tokens.starts)
        if size > self._delay:
            self._language = language
        kinds: list[Kind | None] = [None] * size
        settled = min(max(len(self._final), size - delay), size)
        for cut in cuts:
            # Once the "I" of "I mean" is final, kept or removed, "mean" must follow it.
            if all(self._final[cut.start : cut.end]):
                kinds[cut.start : cut.end] = [cut.kind] * (cut.end - cut.start)
                settled = cut.end if cut.start < settled < cut.end else settled
        kinds[: len(self._final)] = self._final[:size]
        runs = [(kind, list(run)) for kind, run in groupby(range(size), kinds.__getitem__)]
        edits = editor.edits(text, tokens, [Cut(run[0], run[-1] + 1, kind, 1) for kind, run in runs if kind])
        if not delay:
            final = apply_edits(text, edits, self._given)
            self._begin_line()
            return final
        # The punctuation after the last final word waits, since removing the next word may take it along.
        kept = [at for at in range(settled) if not kinds[at]]
        until = max(tokens.ends[kept[-1]], self._given) if kept else self._given
        final, self._provisional = apply_edits(text, edits, self._given, until), apply_edits(text, edits, until)
        self._final, self._given = kinds[:settled], until
        self._forget(tokens, kept[-1] if kept else -1)
        return final

    def _forget(self, tokens: Tokens, last_kept: int) -> None:
        """Drop old words, so that a word costs the same however long the speaker has talked."""
        settled = len(self._final)
        if settled - last_kept > _LONGEST_REMOVAL:
            first, last = last_kept + 2, settled - _CONTEXT
        else:
            first, last = 0, last_kept - _CONTEXT
        # Cut only where the words around the cut will be split as before.
        if last > first and self._text[tokens.starts[last] - 1] != "-":
            start, end = tokens.starts[first] if first else 0, tokens.starts[last]
            self._text = self._text[:start] + self._text[end:]
            self._given -= 0 if first else end
            del self._final[first:last]
