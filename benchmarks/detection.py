"""How well short lines, and the turns of a meeting that switches, are given to the right language.

    python -m benchmarks.detection CORPORA

py3langid and pycld2 are measured if they are installed. Lines in other languages are the synthetic ones of
`foreign_lines.tsv`, and the first words of spaCy's example sentences in Latin letters.
"""

from __future__ import annotations

import argparse
import re
import runpy
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from random import Random

from benchmarks.tables import print_table
from plainspoken import LanguageError
from plainspoken.core.notices import gathering
from plainspoken.core.results import Analysis, Edit, Passage
from plainspoken.pipeline.languages import analyze_by_language
from plainspoken.text.detect import OTHER
from plainspoken.text.identifier import probabilities

Lines = list[tuple[str, str]]
"""Each with its language."""

_MOST_WORDS = 8
_LINES = 1500
_FIRST_LINE = """
import sys, time, numpy
from benchmarks.detection import _DETECTORS
start = time.process_time()
_DETECTORS[sys.argv[1]][1]("Um, we we agree.")
print(f"{time.process_time() - start:.2f}")
"""
_LOOKALIKE = re.compile(r"(?i)\b(?:um|er)\b")


def _read(folder: Path) -> list[str]:
    return [line for path in sorted(folder.glob("*.txt")) for line in path.read_text("utf-8").splitlines()]


def _short(language: str, lines: Iterable[str]) -> Lines:
    short = sorted({line for line in lines if len(line.split()) <= _MOST_WORDS and re.search("[a-z]", line)})
    return [(language, line) for line in Random(1).sample(short, min(_LINES, len(short)))]


def _foreign() -> Iterator[str]:
    for row in Path(__file__).with_name("foreign_lines.tsv").read_text("utf-8").splitlines():
        yield from row.partition("\t")[2].split(" | ")
    spacy = find_spec("spacy")
    for path in sorted(Path(spacy.origin).parent.glob("lang/??/examples.py")) if spacy and spacy.origin else ():
        if path.parent.name not in ("en", "de", "lb", "xx"):
            sentences = runpy.run_path(str(path)).get("sentences", [])[:10]
            yield from (" ".join(each.split()[:_MOST_WORDS]) for each in sentences if max(each) < "\u0250")


def _marking(passages: Sequence[Passage], language: str) -> list[Analysis]:
    """Cleans nothing but what the English model would take for fillers."""
    found = (_LOOKALIKE.finditer(passage.text) if language == "en" else () for passage in passages)
    return [
        Analysis(passage.text, passage.text, [], [Edit(*match.span()) for match in matches], language, 1)
        for passage, matches in zip(passages, found, strict=True)
    ]


def _ours(line: str) -> str:
    try:
        with gathering() as warnings:
            (analysis,) = analyze_by_language([Passage(line)], None, _marking)
    except LanguageError:
        return OTHER
    return OTHER if warnings else analysis.language


_DETECTORS: dict[str, tuple[str, Callable[[str], str]]] = {
    "Plainspoken": ("plainspoken", _ours),
    "fastText alone": ("fasttext", lambda line: next(iter(probabilities(line.split())))),
    "py3langid": ("py3langid", lambda line: import_module("py3langid").classify(line)[0]),
    "pycld2": ("pycld2", lambda line: import_module("pycld2").detect(line, bestEffort=True)[2][0][1]),
}


def _start_up(name: str) -> str:
    """What the first line costs a new process."""
    return subprocess.check_output([sys.executable, "-c", _FIRST_LINE, name], text=True).strip()


def short_line_sets(corpora: Path) -> dict[str, Lines]:
    pairs = [line.split("\t") for line in (corpora / "tatoeba" / "deu.txt").read_text("utf-8").splitlines()]
    return {
        "Tatoeba, English": _short("en", (pair[0] for pair in pairs)),
        "Tatoeba, German": _short("de", (pair[1] for pair in pairs)),
        "AMI": _short("en", _read(corpora / "speech" / "en-ami-rest")),
        "ICSI": _short("en", _read(corpora / "speech" / "en-icsi")),
        "German radio": _short("de", _read(corpora / "speech" / "de-chaosimradio")),
        "Other languages": [(OTHER, line) for line in _foreign()],
    }


def accuracy(detect: Callable[[str], str], lines: Lines) -> str:
    found = [(language, detect(line)) for language, line in lines]
    right = sum(guess == language or (language == OTHER and guess not in ("en", "de")) for language, guess in found)
    return f"{100 * right / len(lines):.1f}"


def _meeting(corpora: Path, longest_run: int) -> list[str]:
    """Real English and German turns, interleaved in runs of random length."""
    sources = {"en": "en-ami-rest", "de": "de-chaosimradio"}
    turns = {language: filter(str.strip, _read(corpora / "speech" / name)) for language, name in sources.items()}
    draw = Random(0)
    lines: Lines = []
    while len(lines) < 4 * _LINES:
        lines += [(code, next(own)) for code, own in turns.items() for _ in range(draw.randint(1, longest_run))]
    with gathering():
        analyses = analyze_by_language([Passage(line) for _, line in lines], None, _marking)
    row = [f"1 to {longest_run}"]
    for code in sources:
        own = [each for (language, _), each in zip(lines, analyses, strict=True) if language == code]
        said = sum(len(_LOOKALIKE.findall(each.original)) for each in own)
        right = sum(each.language == code for each in own)
        row += [f"{100 * right / len(own):.1f}", f"{sum(len(each.edits) for each in own)} of {said}"]
    return row


def report(corpora: Path) -> None:
    sets = short_line_sets(corpora)
    rows = [
        [name, *(accuracy(detect, lines) for lines in sets.values()), _start_up(name)]
        for name, (package, detect) in _DETECTORS.items()
        if find_spec(package)
    ]
    names = [f"{name} ({len(lines):,})" for name, lines in sets.items()]
    print_table(f"Lines of up to {_MOST_WORDS} words, each alone: % right", ["", *names, "First line, CPU s"], rows)
    header = ["Turns between switches", "English turns right, %", 'Their "um" and "er" open to removal']
    header += ["German turns right, %", 'Their "um" and "er" open to removal']
    print_table("A meeting that switches", header, [_meeting(corpora, size) for size in (2, 20)])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", type=Path)
    report(parser.parse_args().corpora)
