"""What each rule earns, by switching it off: `python -m benchmarks.rules SETS [--engine NAME]`.

The sets are joined by the held-out contrast sentences and the tests' cases.
"""

from __future__ import annotations

import argparse
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.sets import errors, marked_sets, read_cases, read_sets
from benchmarks.tables import print_table
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import Engine
from plainspoken.core.punctuation import Punctuator
from plainspoken.core.results import Level, Passage
from plainspoken.core.speech import Labelling, Utterance
from plainspoken.engines import load_engine
from plainspoken.pipeline.editor import Editor
from plainspoken.policy.policy import Wishes
from plainspoken.policy.rules.table import RULES, Use
from plainspoken.text.record import parse_words

_CASES = sorted((Path(__file__).parents[1] / "tests" / "text").glob("*cases.tsv"))


class _Remembering:
    """Asks its engine once about each utterance, however many rules are tried on it."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._labellings: dict[tuple[str, ...], Labelling] = {}
        if isinstance(engine, Punctuator):
            self.guess = engine.guess

    def label(self, utterances: Sequence[Utterance]) -> list[Labelling]:
        keys = [(each.marks, *each.words) for each in utterances]
        new = {key: each for key, each in zip(keys, utterances, strict=True) if key not in self._labellings}
        if new:
            self._labellings.update(zip(new, self._engine.label(list(new.values())), strict=True))
        return [self._labellings[key] for key in keys]


class _Trial(NamedTuple):
    language: str
    level: Level
    text: str
    faults: Callable[[Editor], Counter[str]]


def _text_trial(row: dict[str, Any], language: str, level: Level, group: str) -> _Trial:
    def faults(editor: Editor) -> Counter[str]:
        found = errors(row, editor.analyze([Passage(row["text"])])[0].text)
        return Counter({f"{group} lost": found.lost, f"{group} missed": found.missed})

    return _Trial(language, level, row["text"], faults)


def _words_trial(row: dict[str, Any], language: str) -> _Trial:
    def faults(editor: Editor) -> Counter[str]:
        pairs = zip(row["labels"], editor.label([parse_words(row, "")])[0].labels, strict=True)
        return Counter(
            "corpora lost" if gold == "O" else "corpora missed"
            for gold, found in pairs
            if (gold == "O") != (found == "O")
        )

    return _Trial(language, "thorough", " ".join(row["words"]), faults)


def _case_trial(language: str, text: str, right: list[str]) -> _Trial:
    return _Trial(
        language, "standard", text, lambda editor: Counter(cases=editor.analyze([Passage(text)])[0].text not in right)
    )


def _trials(folder: Path) -> Iterator[_Trial]:
    for each in [*read_sets(folder), *marked_sets(folder)]:
        group = "meant" if "fullest" in each.rows[0] or "fluent" in each.name else "corpora"
        for row in each.rows:
            yield (
                _words_trial(row, each.language)
                if each.has_words
                else _text_trial(row, each.language, each.level, group)
            )
    yield from (_case_trial(*case) for table in _CASES for case in read_cases(table) if "\n" not in case[1])


def earnings(folder: Path, engine_of: Callable[[str], Engine]) -> dict[str, Counter[str]]:
    """For each rule, how many more faults there are without it."""
    remembering = cache(lambda language: _Remembering(engine_of(language)))
    editor = cache(lambda language, level, *without: Editor(language, remembering(language), Wishes(level), without))
    names, found = set(RULES.names()), defaultdict[str, Counter[str]](Counter)
    for language, level, text, faults in _trials(folder):
        reasons: dict[int, str] = {}
        editor(language, level).decide(text, reasons)
        # A rule for labels alone leaves no trace in the text's reasons.
        for name in names & {*reasons.values(), *(_FOR_LABELS if reasons else ())}:
            found[name].update(faults(editor(language, level, name)))
            found[name].subtract(faults(editor(language, level)))
    return found


_FOR_LABELS = {rule.name for rules in RULES for rule in rules if not rule.use & Use.TEXT}
COLUMNS = ("meant lost", "meant missed", "corpora lost", "corpora missed", "cases")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--engine", default="encoder")
    arguments = parser.parse_args()
    found = earnings(arguments.sets, lambda language: load_engine(*find_model(None, language, arguments.engine)))
    use = Use.ENCODER if arguments.engine == "encoder" else Use.SMALL
    names = dict.fromkeys(rule.name for rules in RULES for rule in rules if rule.use & use)
    rows = [
        [f"`{name}`", *(f"{found[name][column]:+}" if found[name][column] else "" for column in COLUMNS)]
        for name in names
    ]
    print_table(f"More faults without the rule, for {arguments.engine}", ["Rule", *COLUMNS], rows)


if __name__ == "__main__":
    main()
