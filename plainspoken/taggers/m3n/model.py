"""The two-stage max-margin Markov network of Wang, Ng and Sim (2014), section 3."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from plainspoken.core.speech import Utterance
from plainspoken.lm.automaton import LanguageModel
from plainspoken.taggers.chain import Chains, Ints
from plainspoken.taggers.features import columns, pos
from plainspoken.taggers.features.columns import FLUENT_LM, Bins, Measures, open_language_model
from plainspoken.taggers.features.fillers import Fillers
from plainspoken.taggers.features.patterns import pattern_columns
from plainspoken.taggers.features.table import NonFillers, WordTable, with_fillers
from plainspoken.taggers.features.templates import Features
from plainspoken.taggers.labels import EDIT, LABELS
from plainspoken.taggers.linear import LinearChain, Weights, score


def measures(table: WordTable, lm: LanguageModel) -> Measures:
    return columns.lm_measures(lm, table.words, NonFillers(table), "lm") | columns.pause_measures(table)


def second_stage_table(table: WordTable, lm: LanguageModel, bins: Bins) -> WordTable:
    """`table`, whose fillers the first stage has marked, with the columns that follow from them."""
    non_fillers = NonFillers(table)
    derived = columns.repetition_columns(table, non_fillers, "word") | columns.place_columns(table, non_fillers)
    return columns.with_columns(table, derived | pattern_columns(table, non_fillers), measures(table, lm), bins)


@dataclass
class M3N:
    tagger: pos.Tagger
    fillers: Fillers
    lm: LanguageModel
    first: LinearChain
    second: LinearChain
    bins: Bins
    sharpness: float = 1.0
    """Scores times this are log probabilities."""
    edit_bonus: float = 0.0

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> M3N:
        first, second = (LinearChain.from_bytes(files[name]) for name in ("filler-stage.npz", "edit-stage.npz"))
        lm, settings = open_language_model(files[FLUENT_LM]), json.loads(files["network.json"])
        return cls(pos.load_tagger(files), Fillers(files[Fillers.FILE]), lm, first, second, **settings)

    def files(self) -> dict[str, bytes]:
        """All but the tagger and the language model."""
        settings = {"sharpness": self.sharpness, "edit_bonus": self.edit_bonus, "bins": self.bins}
        return {
            "filler-stage.npz": self.first.to_bytes(),
            "edit-stage.npz": self.second.to_bytes(),
            "network.json": json.dumps(settings).encode(),
            Fillers.FILE: self.fillers.data,
        }

    def table(self, utterances: Sequence[Utterance]) -> WordTable:
        return WordTable.of(utterances, self.tagger.tag(utterances))

    def mark_fillers(self, table: WordTable) -> WordTable:
        return with_fillers(table, self.first.chains(table).viterbi())

    def features(self, marked: WordTable) -> list[Features]:
        return self.second.features(second_stage_table(marked, self.lm, self.bins))

    def chains(self, features: Sequence[Features], starts: Ints, weights: Weights | None = None) -> Chains:
        """The second stage's log probabilities, up to a constant; with `weights`, an expert's."""
        chains = score(weights or self.second.weights, features, starts)
        chains.cliques[:, EDIT :: len(LABELS)] += self.edit_bonus
        return chains.scaled(self.sharpness)
