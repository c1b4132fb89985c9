"""The two-stage max-margin Markov network of Wang, Ng and Sim (2014), section 3."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from plainspoken.core.speech import Utterance
from plainspoken.lm.automaton import LanguageModel
from plainspoken.taggers import columns, pos, rules
from plainspoken.taggers.chain import Chains, Ints, Path
from plainspoken.taggers.columns import Bins, Measures
from plainspoken.taggers.examples import open_language_model
from plainspoken.taggers.fillers import Fillers
from plainspoken.taggers.linear import LinearChain, Weights, score
from plainspoken.taggers.table import Stream, Table, letters
from plainspoken.taggers.templates import Features

LABELS = "OFE"
FLUENT, FILLER, EDIT = range(3)
FLUENT_LM = "fluent-lm.npz"


def to_path(labels: str) -> Path:
    return letters(labels.translate(str.maketrans("OFDE", "\0\1\1\2"))).astype(np.uint8)


def to_labels(path: Path) -> str:
    return np.frombuffer(LABELS.encode(), np.uint8)[path].tobytes().decode()


def measures(table: Table, lm: LanguageModel) -> Measures:
    return columns.lm_measures(lm, table.words, Stream(table), "lm") | columns.pause_measures(table)


def second_stage_table(table: Table, lm: LanguageModel, bins: Bins) -> Table:
    """`table`, whose fillers the first stage has marked, with the columns that follow from them."""
    stream = Stream(table)
    derived = columns.repetition_columns(table, stream, "word") | columns.place_columns(table, stream)
    return columns.with_columns(table, derived | rules.pattern_columns(table, stream), measures(table, lm), bins)


def with_fillers(table: Table, marks: Ints | Path) -> Table:
    return replace(table, columns={**table.columns, "filler": marks.astype(np.int64)})


@dataclass
class Network:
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
    def load(cls, files: Mapping[str, bytes]) -> Network:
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

    def table(self, utterances: Sequence[Utterance]) -> Table:
        return Table.of(utterances, self.tagger.tag(utterances))

    def mark_fillers(self, table: Table) -> Table:
        return with_fillers(table, self.first.chains(table).viterbi())

    def features(self, marked: Table) -> list[Features]:
        return self.second.features(second_stage_table(marked, self.lm, self.bins))

    def chains(self, features: Sequence[Features], starts: Ints, weights: Weights | None = None) -> Chains:
        """The second stage's log probabilities, up to a constant; with `weights`, an expert's."""
        chains = score(weights or self.second.weights, features, starts)
        chains.cliques[:, EDIT :: len(LABELS)] += self.edit_bonus
        return chains.scaled(self.sharpness)
