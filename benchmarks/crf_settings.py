"""Choose the German CRF's settings by cross-validation over speakers: python -m benchmarks.crf_settings CORPORA

Only DUEL's training speakers are scored, and the development set plays no part.
"""

from __future__ import annotations

import sys
import tempfile
from dataclasses import replace
from itertools import pairwise, product
from pathlib import Path

from benchmarks import baseline
from benchmarks.labellings import tally_labels
from benchmarks.tables import Tallies, as_rows, f1, interval, print_table, recall_precision
from plainspoken.core.speech import Utterance
from plainspoken.training.evaluation.crossval import speaker_folds
from plainspoken.training.taggers.crf import train_crf
from recipes import data
from recipes.tagger_plans import ALL, PLANS, Allowances, TaggerPlan

Odds = tuple[float, float]
Folds = list[list[Utterance]]

_FOLDS = 3
_ODDS: list[Odds] = list(product((1.0, 1.5, 2.2), (1.0, 1.5, 2.2, 3.3, 5.0)))
_CANDIDATES: list[tuple[float, Allowances, float]] = [
    (20_000, {}, 30),
    (20_000, {}, 10),
    (20_000, {"marked-de": ALL, "contrast-de": ALL}, 10),
]
"""The words taken from PentoRef, the corpora that are seen as written, and the L2 penalty."""


def _plan(pentoref: float, as_written: Allowances, penalty: float) -> TaggerPlan:
    train = {"duel-de": ALL, "pentoref": pentoref}
    return replace(PLANS["de"], train=train, as_written=as_written, crf_penalty=penalty, crf_odds=_ODDS[0])


def _without(speech: list[Utterance], held_out: list[Utterance]) -> list[Utterance]:
    speakers = {each.speaker for each in held_out}
    return [each for each in speech if each.speaker not in speakers]


def _crf_labels(corpora: Path, plan: TaggerPlan, folds: Folds) -> dict[Odds, list[str]]:
    job = plan.job(corpora, "de")
    found: dict[Odds, list[str]] = {odds: [] for odds in _ODDS}
    for held_out in folds:
        crf, _, _ = train_crf(replace(job, train=_without(job.train, held_out)))
        table, tags = crf.table(held_out)
        posteriors = crf.posteriors(table, tags)
        for odds in _ODDS:
            labels = crf.with_odds(*odds).decide(posteriors)
            found[odds] += [labels[begin:end] for begin, end in pairwise(table.starts.tolist())]
    return found


def _baseline_labels(corpora: Path, folds: Folds) -> list[str]:
    speech, found = [*data.load(corpora, "duel-de"), *data.load(corpora, "pentoref")], []
    with tempfile.TemporaryDirectory() as scratch:
        for held_out in folds:
            baseline.fit(_without(speech, held_out), "de-words", path := Path(scratch, "baseline"))
            label = baseline.crf(path, "de")
            found += ["".join(label(each.words, None)) for each in held_out]
    return found


def main(corpora: Path) -> None:
    duel = data.load(corpora, "duel-de")
    assigned = speaker_folds(duel, _FOLDS)
    folds = [[each for each, own in zip(duel, assigned, strict=True) if own == fold] for fold in range(_FOLDS)]

    def tally(labels: list[str]) -> Tallies:
        return as_rows(tally_labels([each for fold in folds for each in fold], labels))

    plain = tally(_baseline_labels(corpora, folds))
    rows = [["CRFsuite baseline", "", "", "", recall_precision(plain), f"{f1(plain.sum(axis=0)):.1f}", ""]]
    for pentoref, as_written, penalty in _CANDIDATES:
        labels = _crf_labels(corpora, _plan(pentoref, as_written, penalty), folds)
        tallies = {odds: tally(labels[odds]) for odds in _ODDS}
        odds = max(_ODDS, key=lambda odds: float(f1(tallies[odds].sum(axis=0))))
        best, amount = tallies[odds], "all" if pentoref == ALL else f"{pentoref:,}"
        settings = [amount, ", ".join(as_written), f"{penalty:g}", "{:g}, {:g}".format(*odds)]
        rows.append([*settings, recall_precision(best), f"{f1(best.sum(axis=0)):.1f}", interval(f1, best, plain)])
    header = ["PentoRef words", "Also", "Penalty", "Best odds", "Recall / precision", "F1", "Gain over the baseline"]
    print_table("DUEL German, three folds by speaker", header, rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
