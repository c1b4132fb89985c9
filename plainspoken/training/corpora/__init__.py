"""Private: readers of annotated corpora, and alignment."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from xml.etree.ElementTree import ParseError

from plainspoken.core.errors import InputError, PlainspokenError
from plainspoken.core.speech import UNSURE, Utterance
from plainspoken.text.record import Record
from plainspoken.training.corpora import ami, duel, marked, rev, reviews, sentences, swda

_Reader = Callable[[Path, str], Iterable[Record | None]]
_READERS: dict[str, _Reader] = {
    "*.utt.csv": swda.read,
    "*.disfluency.xml": ami.read,
    "*.textgrid": duel.read,
    "*.eaf": duel.read,
    "verbatim/*.nlp": rev.read,
    "*.marked.txt": marked.read,
    "*.json": sentences.read_disfl_qa,
    "*.jsonl": sentences.read_jsonl,
}


def _reader(path: Path) -> _Reader | None:
    if path.is_file() and reviews.holds_decisions(path):
        return reviews.read
    lowered = Path(str(path.absolute()).lower())
    return next((reader for pattern, reader in _READERS.items() if lowered.match(pattern)), None)


def read_records(path: Path, language: str) -> Iterator[Record]:
    """The records of a corpus file, or of every corpus file below a folder."""
    found = False
    for file in sorted(filter(_reader, path.rglob("*"))) if path.is_dir() else [path]:
        try:
            for record in (_reader(file) or sentences.read_jsonl)(file, language):
                if record and record.words:
                    found = True
                    yield record
        except PlainspokenError:
            raise
        except (OSError, ValueError, LookupError, TypeError, AttributeError, ParseError, csv.Error) as error:
            reason = f"{type(error).__name__}: {error}"
            raise InputError(f"{file}: not a corpus in its published form ({reason}); see docs/training.md") from error
    if not found:
        raise InputError(f"{path}: no annotated words, nor pairs that differ by deletion alone; see docs/training.md")


def to_utterances(records: Iterable[Record], language: str, unsure: str = "O") -> list[Utterance]:
    """`unsure` labels the words on which editors differ. They stay, for a model that cannot pass over `UNSURE`."""
    utterances = [utterance for record in records if (utterance := record.utterance(language)[0]).words]
    for utterance in utterances:
        utterance.labels = utterance.labels.replace(UNSURE, unsure)
    return utterances


def read_corpus(path: Path | str, language: str, unsure: str = "O") -> list[Utterance]:
    utterances = to_utterances(read_records(Path(path), language), language, unsure)
    if not utterances:
        raise InputError(f"{path}: holds punctuation and tags but no words; see docs/training.md")
    return utterances
