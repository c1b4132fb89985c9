"""How the time to clean each recognizer's JSON grows with ten times the words.

    python -m benchmarks.recognizer_scaling CORPORA [--words 1000]

Earnings calls are cleaned with the `hybrid` engine, once whole and once in ten files. It is all one process, so that
start-up flatters no ratio.
"""

from __future__ import annotations

import argparse
import gc
import json
import time
from pathlib import Path
from statistics import mean

from benchmarks.recognizer_results import COLUMNS, RESULTS, as_lines
from benchmarks.tables import print_table
from benchmarks.transcripts import timed
from plainspoken import Cleaner
from plainspoken.batch.convert import Job, convert_bytes
from plainspoken.core.notices import gathering
from plainspoken.formats.base import Request
from plainspoken.pipeline.cleaner import pipeline_of

_SEGMENT, _TURN = 20, 200
"""In words."""
_ALSO_AS_LINES = ("vosk", "nemo-manifest", "lhotse")


def _seconds(job: Job, data: str, name: str) -> float:
    gc.collect()
    start = time.process_time()
    with gathering():
        convert_bytes(job, data.encode(), name)
    return time.process_time() - start


def report(corpora: Path, words: int) -> None:
    gc.set_threshold(100_000)  # As the command does.
    paths = sorted((corpora / "speech" / "en-earnings21").glob("*.txt"))
    said = [word for path in paths for word in path.read_text("utf-8").split()][: 10 * words]
    lines = [("AB"[at // _TURN % 2], " ".join(said[at : at + _SEGMENT])) for at in range(0, len(said), _SEGMENT)]
    size = len(lines) // 10
    whole, tenths = timed(lines), [timed(lines[at * size : (at + 1) * size]) for at in range(10)]
    pipeline, rows = pipeline_of(Cleaner(engine="hybrid")), []
    _seconds(Job(pipeline, Request()), " ".join(said), "loads-the-models.txt")
    files = [(name, ".json", json.dumps) for name in RESULTS] + [(name, ".jsonl", as_lines) for name in _ALSO_AS_LINES]
    for name, suffix, write in files:
        job = Job(pipeline, Request(column=COLUMNS.get(name)))
        *small, large = (_seconds(job, write(RESULTS[name](talk)), name + suffix) for talk in (*tenths, whole))
        rows.append([name + suffix, f"{mean(small):.2f}", f"{large:.2f}", f"{large / mean(small):.1f}"])
    print_table("CPU seconds", ["Layout", f"{words:,} words", f"{10 * words:,} words", "Ratio"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--words", type=int, default=1000, help="the smaller size")
    report(**vars(parser.parse_args()))
