"""How many reviewed lines teach a house style: `python -m benchmarks.house_style CORPORA SETS [--engine NAME]`.

A simulated reviewer corrects the model's proposals on Rev's training part to what Rev's editors did. The decisions go
through `train --from`, and the new model is scored on en-rev.
"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.decisions import write_decisions
from benchmarks.sets import EvaluationSet, read_sets
from benchmarks.tables import print_table
from plainspoken import Cleaner, train
from plainspoken.core.results import Passage
from plainspoken.formats.base import Request
from plainspoken.pipeline.cleaner import pipeline_of
from plainspoken.pipeline.pipeline import Pipeline
from plainspoken.reports.decisions import Choice, DecidedPassage, Origin
from plainspoken.reports.review import layout
from plainspoken.text.record import Record
from plainspoken.training.corpora import read_records
from plainspoken.training.corpora.native import to_line
from plainspoken.training.corpora.pairs import label_pair

Style = Callable[[str], bool]
"""Whether a word goes, given the label that it has from Rev's editors."""
_REV: Style = "O".__ne__
_KEEPING_MARKERS: Style = "FE".__contains__
_SWITCHBOARD_UNITS = 20_000


def _corrected(pipeline: Pipeline, record: Record, style: Style) -> tuple[DecidedPassage, list[tuple[int, int]]]:
    """The decisions that turn the model's proposals into the style, and the lines that the page would show."""
    passage = Passage(" ".join(record.words), record.speaker)
    proposed = DecidedPassage.proposed(pipeline.analyze_passages([passage])[0], record.speaker)
    tokens, owners = record.tokens("en")
    going = {at for at, owner in enumerate(owners) if style(record.labels[owner])}
    decided = replace(proposed, removed=[], restored=[])
    for choice in proposed.removed:
        words = set(tokens.places(choice.start, choice.end))
        if words <= going:
            decided.removed.append(choice)
            going -= words
    decided.removed += [Choice(tokens.starts[at], tokens.ends[at], None, 1.0) for at in going]
    decided.removed.sort()
    lines = layout(passage, proposed)["lines"]
    return decided, [(tokens.starts[first], tokens.ends[end - 1]) for first, end, _ in lines]


def _reviewed(pipeline: Pipeline, records: Sequence[Record], style: Style, size: int) -> Iterator[DecidedPassage]:
    for record in records:
        decided, lines = _corrected(pipeline, record, style)
        yield replace(decided, reviewed=lines[:size])
        if (size := size - len(lines)) <= 0:
            return


def _restyled(rev: EvaluationSet, style: Style) -> EvaluationSet:
    pairs = [(row["text"], label_pair(row["text"], row["clean"], "en")) for row in rev.rows]
    rows = [
        {"text": text, "clean": " ".join(compress(pair.words, [not style(label) for label in pair.labels]))}
        for text, pair in pairs
        if pair
    ]
    return EvaluationSet(rev.name, rows)


def _model_without_rev(corpora: Path, folder: Path, engine: str) -> Path:
    """The bundled models have all read Rev's training part. This one knows only some of Switchboard, and AMI."""
    if not folder.exists():
        with TemporaryDirectory() as scratch:
            calls = Path(scratch, "switchboard.jsonl")
            units = islice(read_records(corpora / "swda/train", "en"), _SWITCHBOARD_UNITS)
            calls.write_text("\n".join(map(to_line, units)), "utf-8")
            train([calls, corpora / "ami/train"], folder, lang="en", engine=engine, epochs=3)
    return folder


def _curve(
    start: str | Path, style: Style, test: EvaluationSet, records: Sequence[Record], options: argparse.Namespace
) -> Iterator[str]:
    """F1 before any review, and then after each number of lines: the mean, least and most over the draws."""
    yield f"{test.score(model=start, engine=options.engine)['F1']:.1f}"
    pipeline = pipeline_of(Cleaner("en", model=start, engine=options.engine))
    for size in options.lines:
        scores = []
        for seed in range(options.draws):
            drawn = random.Random(seed).sample(records, len(records))
            with TemporaryDirectory() as scratch:
                passages = _reviewed(pipeline, drawn, style, size)
                decisions = write_decisions(Path(scratch, "d.json"), Origin("rev", "", Request()), passages)
                train(decisions, Path(scratch, "model"), lang="en", engine=options.engine, start=start)
                scores.append(test.score(model=Path(scratch, "model"), engine=options.engine)["F1"])
        spread = f" ({min(scores):.1f} to {max(scores):.1f})" if options.draws > 1 else ""
        yield f"{sum(scores) / len(scores):.1f}{spread}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--engine", default="encoder")
    parser.add_argument("--start", default="en", help="the model to adapt")
    parser.add_argument("--lines", type=int, nargs="+", default=[30, 100, 300, 1000])
    parser.add_argument("--draws", type=int, default=1, help="how often each number of lines is drawn afresh")
    parser.add_argument(
        "--without-rev", type=Path, metavar="DIR", help="also start from a model that never saw Rev; trained if absent"
    )
    options = parser.parse_args()
    rev = next(each for each in read_sets(options.sets) if each.name == "en-rev")
    records = list(read_records(options.corpora / "rev/train", "en"))
    with_markers = _restyled(rev, _KEEPING_MARKERS)
    trials: dict[str, tuple[str | Path, Style, EvaluationSet]] = {
        f"Rev's, from `{options.start}`": (options.start, _REV, rev),
        "Rev's with markers kept": (options.start, _KEEPING_MARKERS, with_markers),
    }
    if options.without_rev:
        unseen = _model_without_rev(options.corpora, options.without_rev, options.engine)
        trials["Rev's, from a model without Rev"] = (unseen, _REV, rev)
    columns = [_curve(*trial, records, options) for trial in trials.values()]
    rows = []
    for row in zip(map(str, [0, *options.lines]), *columns, strict=True):
        print("Done:", *row, file=sys.stderr)
        rows.append(row)
    print_table(f"F1 on en-rev by style, with `{options.engine}`", ["Reviewed lines", *trials], rows)
    by_flag = with_markers.score(model=options.start, engine=options.engine, keep=["discourse"])["F1"]
    print(f"With markers kept, `--keep discourse` and no training: {by_flag:.1f}")


if __name__ == "__main__":
    main()
