"""From Switchboard to AMI, with and without the integer program (Georgila's Table 1).

python -m benchmarks.crf_ilp CORPORA
"""

from __future__ import annotations

import sys
from pathlib import Path

from benchmarks.tables import print_table
from plainspoken.core.engine import Engine, TrainingJob, TrainingOptions
from plainspoken.core.speech import Utterance
from plainspoken.engines import crf, crf_ilp
from plainspoken.training.engines import train_engine
from plainspoken.training.evaluation.boundaries import count_boundaries
from plainspoken.training.evaluation.metrics import Counts
from plainspoken.training.taggers.template_sets import GEORGILA
from recipes import data


def _figures(engine: Engine, test: list[Utterance]) -> list[str]:
    counts = [count_boundaries(each.labels, found.labels) for each, found in zip(test, engine.label(test), strict=True)]
    totals = [sum((each[name] for each in counts), Counts()) for name in ("BE", "IP")]
    return [f"{figure:.1f}" for each in totals for figure in (each.precision, each.recall, each.f1, each.nist_error)]


def main(corpora: Path) -> None:
    train, dev, test = (
        [each.bare() for each in data.load(corpora, *part)]
        for part in (("swda", "train"), ("swda", "dev"), ("ami", "dev"))
    )
    calls = list(dict.fromkeys(each.conversation for each in train))
    rows = []
    for share, chosen in (("all", set(calls)), ("a quarter", set(calls[::4]))):
        part = [each for each in train if each.conversation in chosen]
        model = train_engine(
            "crf", TrainingJob("en", part, dev, options=TrainingOptions(templates=GEORGILA, vary_views=False))
        )
        unboosted = crf_ilp.ILPEngine(model)
        unboosted.boosts = {}
        systems = {
            "CRF": crf.CRFEngine(model),
            "CRF+ILP, no rules": unboosted,
            "CRF+ILP": crf_ilp.ILPEngine(model),
        }
        rows += [[share, name, *_figures(engine, test)] for name, engine in systems.items()]
    header = [f"{name} {figure}" for name in ("BE", "IP") for figure in ("P", "R", "F", "error")]
    print_table("Trained on Switchboard, tested on AMI", ["Training data", "System", *header], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
