"""Speed and memory of each engine, as ratios in one run. POSIX only; run it on a quiet machine.

    python -m benchmarks.speed CORPORA [--engines hybrid channel] [--words 200000] [--no-scaling]

Every run is a whole process, start-up included, on Switchboard's training calls with no text repeated. Times are
processor times, the least of several runs.
"""

from __future__ import annotations

import argparse
import compileall
import json
import sys
import tempfile
import time
import timeit
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

import plainspoken
from benchmarks import baseline
from benchmarks.scaling import PLAINSPOKEN, Cost, measure, report
from benchmarks.tables import print_table
from plainspoken.core.catalog import ENGINES
from plainspoken.text.record import Record
from plainspoken.training.corpora import swda

Command = Sequence[object]

_BASELINE = "CRFsuite baseline"
_RUNS, _SHORT_RUNS = 2, 5
_SENTENCES = {
    "en": "Um, I think we we should take the the earlier train to York, uh, because the later one is full.",
    "de": "Ähm, wir haben wir haben noch äh zwei Zimmer frei.",
    "zh": "呃，我我们明天再讨论这个问题。",
}


class Workload(NamedTuple):
    title: str
    verb: str
    lines: list[str]
    words: int


def _records(corpora: Path, words: int, whole_turns: bool) -> Iterator[Record]:
    for call in sorted((corpora / "swda/train").rglob("*.utt.csv")):
        for record in swda.read(call, "en", whole_turns=whole_turns):
            yield record
            words -= len(record.words)
            if words <= 0:
                return
    raise SystemExit(f"{corpora}: {words:,} words too few under swda/train")


def _turns(corpora: Path, words: int) -> Workload:
    turns = [turn.words for turn in _records(corpora, words, whole_turns=True)]
    return Workload("`clean` on whole turns as written", "clean", list(map(" ".join, turns)), sum(map(len, turns)))


def _units(corpora: Path, words: int) -> Workload:
    bare = (unit.utterance("en")[0].bare() for unit in _records(corpora, words, whole_turns=False))
    units = [unit for unit in bare if unit.words]
    lines = [json.dumps({"speaker": unit.speaker, "words": unit.words}) for unit in units]
    title = "`label` on short units without case or punctuation"
    return Workload(title, "label", lines, sum(len(unit.words) for unit in units))


def _least(runs: int, commands: Mapping[str, Command], lines: Sequence[str]) -> dict[str, Cost]:
    """The commands take turns, so that a busy moment does not fall on one of them alone."""
    with tempfile.TemporaryDirectory() as folder:
        given = Path(folder, "speech")
        given.write_text("\n".join(lines) + "\n", "utf-8")
        rounds = [{name: measure(command, given) for name, command in commands.items()} for _ in range(runs)]
    return {name: min(costs[name] for costs in rounds) for name in commands}


def _commands(engines: Sequence[str], verb: str, *flags: str) -> dict[str, Command]:
    return {f"`{engine}`": [PLAINSPOKEN, verb, "-", "--engine", engine, *flags] for engine in engines}


def _throughput(workload: Workload, engines: Sequence[str], tagger: Path) -> None:
    theirs: dict[str, Command] = {_BASELINE: [sys.executable, baseline.__file__, workload.verb, tagger, "en"]}
    costs = _least(_RUNS, theirs | _commands(engines, workload.verb, "--lang", "en"), workload.lines)
    rows = [
        [name, f"{workload.words / each.cpu:,.0f}", f"{costs[_BASELINE].cpu / each.cpu:.2f}", f"{each.megabytes:.0f}"]
        for name, each in costs.items()
    ]
    title = f"{workload.title}: {workload.words:,} words, {workload.words / len(workload.lines):.0f} a line"
    print_table(title, ["Cleaner", "Words a second", "Times the baseline", "Peak MB"], rows)


def _loaded_milliseconds(engine: str) -> float:
    cleaner, calls = plainspoken.Cleaner("en", engine=engine), 20
    sentences = (_SENTENCES["en"].replace("York", f"gate {number}") for number in count())  # None is remembered.
    seconds = timeit.repeat(lambda: cleaner.clean(next(sentences)), timer=time.process_time, number=calls, repeat=3)
    return 1000 * min(seconds) / calls


def _start_up(engines: Sequence[str]) -> None:
    idle: dict[str, Command] = {"numpy": [sys.executable, "-c", "import numpy"], "help": [PLAINSPOKEN, "--help"]}
    numpy, help_ = (each.cpu for each in _least(_SHORT_RUNS, idle, []).values())
    commands = _commands(engines, "clean")
    costs = [_least(_SHORT_RUNS, commands, [sentence]) for sentence in _SENTENCES.values()]
    rows = [
        [
            name,
            *[f"{each[name].cpu / numpy:.1f} ({each[name].megabytes:.0f} MB)" for each in costs],
            f"{_loaded_milliseconds(engine):.1f}",
        ]
        for engine, name in zip(engines, commands, strict=True)
    ]
    title = (
        f"One sentence from a cold start, as a multiple of NumPy's import ({1000 * numpy:.0f} ms); "
        f"`--help` takes {help_ / numpy:.1f}"
    )
    print_table(title, ["Engine", *_SENTENCES, "Once loaded: ms for 20 words"], rows)


def _linearity(turns: Workload, engines: Sequence[str]) -> None:
    """One line gives an engine no break to lean on."""
    words, commands = " ".join(turns.lines).split(), _commands(engines, "clean", "--lang", "en")
    few = len(words) // 20
    start, short, long = (_least(_RUNS, commands, [" ".join(words[:size])]) for size in (20, few, 10 * few))
    rows = [
        [
            name,
            f"{long[name].cpu / short[name].cpu:.1f}",
            f"{(long[name].cpu - start[name].cpu) / max(short[name].cpu - start[name].cpu, 1e-3):.1f}",
            f"{short[name].megabytes:.0f}, {long[name].megabytes:.0f}",
        ]
        for name in commands
    ]
    header = ["Engine", "Times as long", "Less start-up", "Peak MB, each size"]
    print_table(f"Ten times the words in one line: {few:,} and {10 * few:,}", header, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--engines", nargs="+", choices=ENGINES, default=ENGINES)
    parser.add_argument("--words", type=int, default=200_000, help="the size of each workload")
    parser.add_argument("--baselines", type=Path, default=Path("build/baselines"), help="where the taggers are kept")
    parser.add_argument("--no-scaling", action="store_true", help="skip the first engine's formats and --jobs")
    arguments = parser.parse_args()
    engines = list(dict.fromkeys(arguments.engines))
    compileall.compile_dir(Path(plainspoken.__file__).parent, quiet=1)  # As pip does, but not for a checkout.
    tagger = baseline.train(arguments.corpora, arguments.baselines, "en-text")
    turns = _turns(arguments.corpora, arguments.words)
    for workload in (turns, _units(arguments.corpora, arguments.words)):
        _throughput(workload, engines, tagger)
    _start_up(engines)
    _linearity(turns, engines)
    if not arguments.no_scaling:
        report(arguments.corpora, engine=engines[0])


if __name__ == "__main__":
    main()
