"""Speed and memory, as ratios in one run: `python -m benchmarks.speed CORPORA`. POSIX only; run it on a quiet machine.

Every run is a whole process on Switchboard's training calls, with no text repeated.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
import timeit
from pathlib import Path

from benchmarks import baseline, scaling
from benchmarks.tables import print_table
from plainspoken import Cleaner
from plainspoken.training.corpora import swda

_WORDS = 1_000_000
_SENTENCES = {
    "en": "Um, I think we we should take the the earlier train to York, uh, because the later one is full.",
    "de": "Ähm, wir haben wir haben noch äh zwei Zimmer frei.",
    "zh": "呃，我我们明天再讨论这个问题。",
}


def _turns(corpora: Path) -> list[str]:
    turns, words = [], 0
    for call in sorted((corpora / "swda/train").rglob("*.utt.csv")):
        for turn in swda.read(call, "en", whole_turns=True):
            turns.append(" ".join(turn.words))
            words += len(turn.words)
            if words >= _WORDS:
                return turns
    raise SystemExit(f"{corpora}: fewer than {_WORDS:,} words under swda/train")


def _least(times: int, command: list[object], given: Path) -> scaling.Cost:
    return min((scaling.measure(command, given) for _ in range(times)), key=lambda cost: cost.wall)


def _throughput(text: Path, tagger: Path) -> None:
    commands: dict[str, list[object]] = {
        "CRFsuite baseline": [sys.executable, baseline.__file__, "clean", tagger, "en"]
    }
    for engine in ("hybrid", "channel"):
        commands[f"`{engine}`"] = [scaling.PLAINSPOKEN, "clean", "-", "--lang", "en", "--engine", engine]
    costs = {name: _least(2, command, text) for name, command in commands.items()}
    slowest = costs["CRFsuite baseline"].wall
    rows = [
        [name, f"{_WORDS / each.wall:,.0f}", f"{slowest / each.wall:.1f}", f"{each.megabytes:.0f}"]
        for name, each in costs.items()
    ]
    print_table("Throughput on one core", ["Cleaner", "Words a second", "Times the baseline", "Peak MB"], rows)


def _start_up(text: Path) -> None:
    commands: dict[str, tuple[str, list[object]]] = {
        '`python -c "import numpy"`': ("", [sys.executable, "-c", "import numpy"]),
        "`--help`": ("", [scaling.PLAINSPOKEN, "--help"]),
        **{f"One sentence, {code}": (said, [scaling.PLAINSPOKEN, "clean", "-"]) for code, said in _SENTENCES.items()},
    }
    costs = {}
    for name, (sentence, command) in commands.items():
        text.write_text(sentence + "\n", "utf-8")
        costs[name] = _least(9, command, text)
    numpy = next(iter(costs.values())).wall
    rows = [
        [name, f"{1000 * each.wall:.0f}", f"{each.wall / numpy:.1f}", f"{each.megabytes:.0f}"]
        for name, each in costs.items()
    ]
    from plainspoken.text import han

    jieba = timeit.timeit(han.segmenter, number=1)
    rows.append(["of which jieba", f"{1000 * jieba:.0f}", f"{jieba / numpy:.1f}", ""])
    print_table("From process start to exit", ["Command", "Milliseconds", "Times NumPy's import", "Peak MB"], rows)
    cleaner = Cleaner("en")
    loaded = min(timeit.repeat(lambda: cleaner.clean(_SENTENCES["en"]), number=100, repeat=3)) / 100
    share = costs["One sentence, en"].wall / loaded
    print(f"A loaded `Cleaner` takes {1000 * loaded:.2f} ms for 20 words: 1/{share:.0f} of the start-up time.\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--baselines", type=Path, default=Path("build/baselines"), help="where the taggers are kept")
    parser.add_argument("--no-scaling", action="store_true", help="skip the tables of formats and --jobs")
    arguments = parser.parse_args()
    tagger = baseline.train(arguments.corpora, arguments.baselines, "en-text")
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder) / "speech.txt"
        text.write_text("\n".join(_turns(arguments.corpora)) + "\n", "utf-8")
        _throughput(text, tagger)
        _start_up(text)
    if not arguments.no_scaling:
        scaling.report(arguments.corpora)


if __name__ == "__main__":
    main()
