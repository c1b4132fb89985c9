"""Every engine and both baselines on every evaluation set: `python -m benchmarks.accuracy CORPORA SETS`."""

from __future__ import annotations

import argparse
from pathlib import Path

from benchmarks import baseline
from benchmarks.sets import EvaluationSet, read_sets
from plainspoken.text.tokens import from_words

_ENGINES = ("channel", "crf", "crf-ilp", "m3n", "beam", "hybrid")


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--baselines", type=Path, default=Path("build/baselines"), help="where the taggers are kept")
    arguments = parser.parse_args()
    print("| Set | Measure | Rules | CRFsuite |", " | ".join(f"`{name}`" for name in _ENGINES), "| `en-open` |")
    print("|---|---|" + "--:|" * (len(_ENGINES) + 3))
    for each in read_sets(arguments.sets):
        tagger = f"{each.language}-{'words' if each.has_words else 'text'}"
        crf = baseline.crf(baseline.train(arguments.corpora, arguments.baselines, tagger), each.language)
        columns = [_baseline_figures(each, baseline.rules(each.language)), _baseline_figures(each, crf, True)]
        columns += [each.score(engine=engine) for engine in _ENGINES]
        columns.append(each.score(model="en-open") if each.language == "en" else {})
        for measure in columns[0]:
            if measure != "edit F1" or each.name == "en-swbd":
                cells = (f"{column[measure]:.1f}" if column else "" for column in columns)
                print(f"| {each.name} | {measure} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
