"""How time and memory grow with a file in each format, and what `--jobs 2` gains.

    python -m benchmarks.scaling CORPORA [--words 10000] [--engine channel] [--files talk.ass talk.eaf]

Every run is a whole process on Switchboard's training calls, with no text repeated. "Less start-up" is the ratio
of the times that the files take once the process has cleaned a short one. POSIX only.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from benchmarks.transcripts import WRITERS, written
from plainspoken.training.corpora import read_records

Lines = Sequence[tuple[str, str]]

PLAINSPOKEN = Path(sys.executable).with_name("plainspoken")
_FILES_IN_A_BATCH = 200
# A child starts out with its parent's peak memory, so a small process stands between us and the one measured.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, time.perf_counter() - start, used.ru_maxrss)
"""
_WARM_UP_WORDS = 100
_WARM_RUN = """
import pathlib, sys, time
from plainspoken.cli.main import run
report, warm_up, timed, *flags = sys.argv[1:]
status = run(["clean", warm_up, *flags])
start = time.process_time()
status = status or run(["clean", timed, *flags])
pathlib.Path(report).write_text(str(time.process_time() - start))
sys.exit(status)
"""


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def measure(command: Sequence[object], given: Path | None = None) -> Cost:
    """Run a command on the standard input `given`, and throw its output away."""
    with open(given or os.devnull, "rb") as source:
        printed = subprocess.check_output([sys.executable, "-c", _MEASURE, *map(str, command)], stdin=source)
    cpu, wall, peak = map(float, printed.split())
    return Cost(cpu, wall, peak / (1 << (20 if sys.platform == "darwin" else 10)))


def _clean(arguments: Sequence[object]) -> Cost:
    return measure([PLAINSPOKEN, "clean", *arguments])


def _first(lines: Lines, words: int) -> Lines:
    totals = accumulate(len(text.split()) for _, text in lines)
    return [line for line, total in zip(lines, totals, strict=True) if total <= words]


def _formats(lines: Lines, words: int, folder: Path, flags: Sequence[str], names: Sequence[str]) -> None:
    def cost(name: str, size: int) -> tuple[float, Cost]:
        """The seconds after start-up, and the cost of the whole process."""
        paths = [folder / f"{prefix}-{name}" for prefix in ("warm-up", "timed")]
        for path, count in zip(paths, (_WARM_UP_WORDS, size), strict=True):
            path.write_bytes(written(name, _first(lines, count)))
        whole = measure([sys.executable, "-c", _WARM_RUN, folder / "seconds", *paths, "-o", folder / "out", *flags])
        return float((folder / "seconds").read_text()), whole

    print(f"| File | CPU s, {words:,} words | {10 * words:,} words | Ratio | Less start-up | Peak MB, each size |")
    print("|---|---|---|---|---|---|")
    for name in names:
        (small_work, small), (large_work, large) = cost(name, words), cost(name, 10 * words)
        ratios = f"{large.cpu / small.cpu:.1f} | {large_work / small_work:.1f}"
        memory = f"{small.megabytes:.0f}, {large.megabytes:.0f}"
        print(f"| {name} | {small.cpu:.2f} | {large.cpu:.2f} | {ratios} | {memory} |", flush=True)


def _jobs(lines: Lines, folder: Path, flags: Sequence[str]) -> None:
    (folder / "large.txt").write_bytes(written("talk.txt", lines))
    (folder / "many").mkdir()
    size = -(-len(lines) // _FILES_IN_A_BATCH)
    for start in range(0, len(lines), size):
        (folder / "many" / f"{start}.txt").write_bytes(written("talk.txt", lines[start : start + size]))
    print(f"\n| {sum(len(text.split()) for _, text in lines):,} words | Seconds | With --jobs 2 | Speed-up | Peak MB |")
    print("|---|---|---|---|---|")
    for name, source in (("one file", "large.txt"), (f"{_FILES_IN_A_BATCH} files", "many")):
        costs, outputs = [], []
        for jobs in (1, 2):
            output = folder / f"{source}-{jobs}"
            costs.append(_clean([folder / source, "-o", f"{output}/", "--jobs", jobs, *flags]))
            outputs.append({path.name: path.read_bytes() for path in output.iterdir()})
        if outputs[0] != outputs[1]:
            raise SystemExit(f"{name}: --jobs 2 changed the output")
        one, two = costs
        print(f"| {name} | {one.wall:.1f} | {two.wall:.1f} | {one.wall / two.wall:.2f} | {one.megabytes:.0f} |")


def report(
    corpora: Path, words: int = 10_000, engine: str | None = None, only: str | None = None, files: Sequence[str] = ()
) -> None:
    flags = ["--lang", "en", *(["--engine", engine] if engine else [])]
    records = read_records(corpora / "swda" / "train", "en")
    lines = [(f"S{record.speaker}", " ".join(record.words)) for record in records if record.words]
    with tempfile.TemporaryDirectory() as folder:
        if only != "jobs":
            _formats(lines, words, Path(folder), flags, files or list(WRITERS))
        if only != "formats":
            _jobs(lines, Path(folder), flags)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--words", type=int, default=10_000, help="the smaller size")
    parser.add_argument("--engine")
    parser.add_argument("--only", choices=["formats", "jobs"])
    parser.add_argument("--files", nargs="+", choices=WRITERS, default=(), metavar="NAME", help="only these formats")
    report(**vars(parser.parse_args()))
