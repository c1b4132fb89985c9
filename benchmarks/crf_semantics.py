"""The semantic features on German (Table 10 of Cho, Ha and Waibel): python -m benchmarks.crf_semantics CORPORA"""

from __future__ import annotations

import sys
from pathlib import Path

from benchmarks.labellings import tally_labels
from benchmarks.tables import as_rows, f1, interval, print_table
from plainspoken.core.engine import TrainingJob, TrainingOptions
from plainspoken.training.evaluation.crossval import cross_validate
from plainspoken.training.evaluation.metrics import Counts
from plainspoken.training.taggers.template_sets import CHO, CHO_CLUSTERS, CHO_PHRASE_TABLE, OUR_CRF
from recipes import data

SEMANTIC = [*CHO_CLUSTERS, *CHO_PHRASE_TABLE]
SYSTEMS = {
    "CRF-Baseline": CHO,
    "CRF-Extended": [*CHO, *SEMANTIC],
    "our templates": OUR_CRF,
    "our templates, semantic": [*OUR_CRF, *SEMANTIC],
}


def main(corpora: Path) -> None:
    speech = [each for part in ("train", "dev") for each in data.load(corpora, "duel-de", part)]
    found = {"no äh, ähm": ["".join("F" if word in ("äh", "ähm") else "O" for word in each.words) for each in speech]}
    for name, templates in SYSTEMS.items():
        job = TrainingJob("de", speech, options=TrainingOptions(templates=templates, vary_views=False))
        found[name] = [each.labels for each in cross_validate("crf", job, 3)]
    found["oracle"] = [each.labels for each in speech]
    tallies = {name: tally_labels(speech, labels) for name, labels in found.items()}
    without = {"CRF-Extended": "CRF-Baseline", "our templates, semantic": "our templates"}
    rows = []
    for name, counts in tallies.items():
        total = sum(counts.values(), Counts())
        gain = interval(f1, as_rows(counts), as_rows(tallies[without[name]])) if name in without else ""
        rows.append([name, str(total.right), str(total.found - total.right), f"{total.f1:.1f}", gain])
    title = f"DUEL German, {sum(len(each.words) for each in speech)} words, three folds by speaker"
    print_table(title, ["System", "Correct", "Wrong", "F1", "Gain from the semantic features"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
