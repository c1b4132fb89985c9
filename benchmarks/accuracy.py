"""Every engine and both baselines on every evaluation set: `python -m benchmarks.accuracy CORPORA SETS`."""

from __future__ import annotations

import argparse
from pathlib import Path

from benchmarks import baseline
from benchmarks.sets import EvaluationSet, marked_sets, read_sets
from plainspoken.text.tokens import from_words

_ENGINES = ("channel", "crf", "crf-ilp", "m3n", "beam", "hybrid", "encoder")
_COLUMNS = ("rules", "crfsuite", *_ENGINES, "en-open")


def _baseline_figures(each: EvaluationSet, label: baseline.Labeller, by_character: bool = False) -> dict[str, float]:
    if not each.has_words:
        return each.text_figures([baseline.clean(row["text"], label) for row in each.rows])
    labels = []
    for row in each.rows:
        utterance, owners = from_words(row["words"], each.language)
        if by_character:
            by_word = dict(zip(owners, label(utterance.words, None), strict=True))
            labels.append([by_word.get(at, "O") for at in range(len(row["words"]))])
        else:
            labels.append(label(row["words"], None))
    return each.word_figures(labels)


def _figures(column: str, each: EvaluationSet, corpora: Path, baselines: Path) -> dict[str, float]:
    if column == "rules":
        return _baseline_figures(each, baseline.rules(each.language))
    if column == "crfsuite":
        tagger = baseline.train(corpora, baselines, f"{each.language}-{'words' if each.has_words else 'text'}")
        return _baseline_figures(each, baseline.crf(tagger, each.language), by_character=True)
    if column == "en-open":
        return each.score(model=column) if each.language == "en" else {}
    return each.score(engine=column)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--baselines", type=Path, default=Path("build/baselines"), help="where the taggers are kept")
    parser.add_argument("--only", nargs="+", choices=_COLUMNS, default=_COLUMNS, help="the columns to measure")
    arguments = parser.parse_args()
    print("| Set | Measure |", " | ".join(arguments.only), "|")
    print("|---|---|" + "--:|" * len(arguments.only))
    for each in [*read_sets(arguments.sets), *marked_sets(arguments.sets)]:
        columns = [_figures(column, each, arguments.corpora, arguments.baselines) for column in arguments.only]
        for measure in max(columns, key=len):
            if measure != "edit F1" or each.name == "en-swbd":
                cells = (f"{column[measure]:.1f}" if column else "" for column in columns)
                print(f"| {each.name} | {measure} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
