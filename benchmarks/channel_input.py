"""The bundled English channel on the same words, cut in different ways: python -m benchmarks.channel_input CORPORA"""

from __future__ import annotations

import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.tables import as_rows, f1, print_table, tally
from plainspoken.channel.decoder import GENERAL
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import EngineOptions
from plainspoken.engines import channel
from plainspoken.training.views import joined
from recipes import data


def _seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, "import gc; gc.enable()", time.process_time, repeat=3, number=1))


def main(corpora: Path) -> None:
    units, turns = ([each.bare() for each in data.load(corpora, name, "dev")] for name in ("swda", "swda-turns"))
    model, general = find_model(None, "en", "channel")[0], EngineOptions(cluster=GENERAL)

    def first_answer(options: EngineOptions) -> None:
        channel.load(model, options).label(units[:1])

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        arpa = Path(folder) / "own.arpa"
        arpa.write_text("".join(channel.load(model, general).channel.ngrams.arpa_lines()), "utf-8")
        for name, speech, options in (
            ("Sentence units", units, general),
            ("Whole turns", turns, general),
            ("One line", [joined(turns)], general),
            ("Sentence units, clusters inferred", units, EngineOptions()),
            ("Sentence units, the same LM through KenLM", units, EngineOptions(arpa, GENERAL)),
        ):
            engine, words = channel.load(model, options), sum(len(each.words) for each in speech)
            score = f1(as_rows(tally(engine, speech)).sum(axis=0))
            loading = _seconds(partial(first_answer, options))
            rows.append(
                [
                    name,
                    f"{score:.1f}",
                    f"{_seconds(partial(engine.label, speech)) / words * 1e6:.1f}",
                    f"{loading * 1e3:.0f}",
                ]
            )
    print_table(f"{words:,} words", ["Input", "F1", "µs a word", "Loading, ms"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
