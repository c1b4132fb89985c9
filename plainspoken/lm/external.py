"""A user's own ARPA or KenLM binary file, gzipped or not, queried through KenLM."""

from __future__ import annotations

import gzip
import math
import os
import shutil
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import kenlm

from plainspoken.core.errors import ModelError
from plainspoken.core.textfiles import GZIP_MARK
from plainspoken.lm.automaton import LanguageModel
from plainspoken.lm.ngrams import BEGIN, END, SPECIAL_WORDS, UNKNOWN


class KenLM(LanguageModel):
    """Numbers KenLM's words and states as it meets them, which is why each piece of work takes a `session`."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._words = list(SPECIAL_WORDS)
        self._word_numbers = {word: number for number, word in enumerate(SPECIAL_WORDS)}
        self._states = [kenlm.State()]
        model.NullContextWrite(self._states[0])
        self._state_numbers = {self._states[0]: 0}
        super().__init__(model.order, self.step(0, BEGIN)[1], END, UNKNOWN)

    def session(self) -> KenLM:
        return KenLM(self._model)

    def encode(self, words: Iterable[str]) -> list[int]:
        return [self._number(word) for word in words]

    def _number(self, word: str) -> int:
        if word not in self._word_numbers:
            # Our words are in lower case, and many models are not.
            spellings = (word, word.capitalize(), word.upper()) if word.isprintable() else ()
            known = next((spelling for spelling in spellings if spelling in self._model), None)
            self._word_numbers[word] = len(self._words) if known else UNKNOWN
            self._words.append(known or word)
        return self._word_numbers[word]

    def step(self, state: int, word: int) -> tuple[float, int]:
        after = kenlm.State()
        log10 = self._model.BaseScore(self._states[state], self._words[word], after)
        number = self._state_numbers.setdefault(after, len(self._states))
        if number == len(self._states):
            self._states.append(after)
        # Some toolkits write -inf, which would leave a search no path.
        return -max(log10, -99.0) * math.log(10), number


@contextmanager
def _unpacked(path: Path) -> Iterator[Path]:
    """KenLM's wheels are built without zlib, and read only from a file."""
    with path.open("rb") as file:
        is_packed = file.read(len(GZIP_MARK)) == GZIP_MARK
    if not is_packed:
        yield path
        return
    # Windows cannot delete a binary model while it is mapped.
    with tempfile.TemporaryDirectory(prefix="plainspoken-", ignore_cleanup_errors=True) as folder:
        plain = Path(folder, "model")
        try:
            with gzip.open(path) as packed, plain.open("wb") as file:
                shutil.copyfileobj(packed, file)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise ModelError(f"{path}: damaged or cut short ({error}); copy it again") from error
        except OSError as error:
            raise ModelError(
                f"{path}: cannot be unpacked in {folder} ({error.strerror}); unpack it yourself"
            ) from error
        yield plain


def open_lm(path: Path) -> KenLM:
    if not path.is_file():
        raise ModelError(f"{path}: no such language model; give an ARPA or KenLM binary file")
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        with _unpacked(path) as plain:
            return KenLM(kenlm.Model(os.fspath(plain), config))
    except (OSError, UnicodeError) as error:
        raise ModelError(
            f"{path}: KenLM cannot read it; give a whole ARPA or KenLM binary file of order 2 to 6"
        ) from error
