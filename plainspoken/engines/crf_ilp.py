"""The field's probabilities, boosted by pattern rules and made consistent by an integer program (Georgila 2009)."""

from __future__ import annotations

import json

from plainspoken.core.engine import EngineOptions
from plainspoken.core.store import Model
from plainspoken.engines import crf
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.field_ilp import BOOSTS_FILE, Program
from plainspoken.taggers.table import Table
from plainspoken.taggers.windows import refuse_lm


class ProgramEngine(crf.FieldEngine):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.boosts = {name: float(boost) for name, boost in dict(json.loads(model.files[BOOSTS_FILE])).items()}

    def decide(self, table: Table, posteriors: Floats) -> str:
        return Program(self.field, table, posteriors).solve(self.boosts)


def load(model: Model, options: EngineOptions) -> ProgramEngine:
    refuse_lm(options, "crf-ilp")
    return ProgramEngine(model)
