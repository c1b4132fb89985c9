"""The CRF's probabilities, boosted by pattern rules and made consistent by an integer program (Georgila 2009)."""

from __future__ import annotations

import json

from plainspoken.core.engine import EngineOptions
from plainspoken.core.store import Model
from plainspoken.engines import crf
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.features.table import WordTable
from plainspoken.taggers.ilp.program import BOOSTS_FILE, ILP
from plainspoken.taggers.windows import refuse_lm


class ILPEngine(crf.CRFEngine):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.boosts = {name: float(boost) for name, boost in dict(json.loads(model.files[BOOSTS_FILE])).items()}

    def decide(self, table: WordTable, posteriors: Floats) -> str:
        return ILP(self.crf, table, posteriors).solve(self.boosts)


def load(model: Model, options: EngineOptions) -> ILPEngine:
    refuse_lm(options, "crf-ilp")
    return ILPEngine(model)
