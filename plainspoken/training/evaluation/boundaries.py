"""Where reparanda begin (BE) and where they are interrupted (IP), scored as in Georgila et al. (2010)."""

from __future__ import annotations

import re

from plainspoken.training.evaluation.metrics import Counts


def _boundaries(labels: str) -> dict[str, set[int]]:
    runs = list(re.finditer("E+", labels))
    return {"BE": {run.start() for run in runs}, "IP": {run.end() for run in runs}}


def count_boundaries(gold: str, found: str) -> dict[str, Counts]:
    """The counts of one utterance. A reparandum is a run of E labels, so a chain of repairs counts once."""
    wanted = _boundaries(gold)
    return {
        name: Counts(len(places & wanted[name]), len(places), len(wanted[name]))
        for name, places in _boundaries(found).items()
    }
