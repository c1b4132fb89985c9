"""The conditional random field of Cho, Ha and Waibel (2013), run on our own chain decoder."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from plainspoken.core.speech import Utterance
from plainspoken.lm.automaton import LanguageModel
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.crf import clusters, phrase_table
from plainspoken.taggers.features import columns, pos
from plainspoken.taggers.features.columns import FLUENT_LM, Bins, Measures, open_language_model
from plainspoken.taggers.features.fillers import Fillers
from plainspoken.taggers.features.patterns import pattern_columns
from plainspoken.taggers.features.table import NonFillers, WordTable, with_fillers
from plainspoken.taggers.labels import to_labels
from plainspoken.taggers.linear import LinearChain

PLACES = ("BE", "IE", "IP", "BE-IP")
"""A word's place in its reparandum: the beginning, inside, the interruption point, or all of it."""
CLASSES = ("O", "filler", *(f"{kind} {place}" for kind in ("rough copy", "non-copy") for place in PLACES))
"""Cho's classes, split by Georgila's labels, so that one model serves both papers."""
TAG_LM = "tag-lm.npz"


class Describer:
    """Adds the columns that the templates of the CRF read."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.fillers = Fillers(files[Fillers.FILE])
        self._clusters = clusters.Clusters(files[clusters.FILE]) if clusters.FILE in files else None
        self._phrase_table = phrase_table.PhraseTable(files[phrase_table.FILE]) if phrase_table.FILE in files else None

    def measures(self, table: WordTable, tags: Sequence[str], lms: Sequence[LanguageModel]) -> Measures:
        non_fillers = NonFillers(table, self.fillers.mark(table) != 0)
        return (
            columns.lm_measures(lms[0], table.words, non_fillers, "lm")
            | columns.lm_measures(lms[1], tags, non_fillers, "taglm")
            | columns.pause_measures(table)
        )

    def describe(self, table: WordTable, measures: Measures, bins: Bins) -> WordTable:
        table = with_fillers(table, self.fillers.mark(table))
        non_fillers = NonFillers(table)
        derived = columns.place_columns(table, non_fillers) | pattern_columns(table, non_fillers)
        derived["has_previous"] = 2 * (np.diff(table.owners, prepend=-1) == 0)
        if self._clusters:
            table.columns["cluster"] = self._clusters.column(table.words)
        if self._phrase_table:
            derived |= self._phrase_table.columns(table, non_fillers)
        for name in ("word", "tag", "cluster"):
            if name in table.columns:
                derived |= columns.repetition_columns(table, non_fillers, name)
        return columns.with_columns(table, derived, measures, bins)


@dataclass
class CRF:
    tagger: pos.Tagger
    describer: Describer
    lms: list[LanguageModel]
    """Of words and of tags."""
    chain: LinearChain
    bins: Bins
    odds: Sequence[float] = (1.0, 1.0, 1.0)
    """What the probabilities of O, filler and edit are multiplied by before the largest wins."""

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> CRF:
        lms: list[LanguageModel] = [open_language_model(files[name]) for name in (FLUENT_LM, TAG_LM)]
        chain = LinearChain.from_bytes(files["field.npz"])
        return cls(pos.load_tagger(files), Describer(files), lms, chain, **json.loads(files["field.json"]))

    def files(self) -> dict[str, bytes]:
        return {
            "field.npz": self.chain.to_bytes(),
            "field.json": json.dumps({"odds": self.odds, "bins": self.bins}).encode(),
        }

    def table(self, utterances: Sequence[Utterance]) -> tuple[WordTable, list[str]]:
        tags = self.tagger.tag(utterances)
        return WordTable.of(utterances, tags), tags

    def posteriors(self, table: WordTable, tags: Sequence[str]) -> Floats:
        """Each word's probability of each of `CLASSES`."""
        described = self.describer.describe(table, self.describer.measures(table, tags, self.lms), self.bins)
        return self.chain.chains(described).posteriors()[0]

    def weighed(self, posteriors: Floats) -> Floats:
        """The probabilities of O, filler and edit, with the odds applied."""
        merged = np.column_stack([posteriors[:, :2], posteriors[:, 2:].sum(axis=1)]) * self.odds
        return merged / merged.sum(axis=1, keepdims=True)

    def decide(self, posteriors: Floats) -> str:
        """O, F or E for each word, on its own: that gets more words right than the best path does."""
        return to_labels(self.weighed(posteriors).argmax(axis=1).astype(np.uint8))

    def with_odds(self, filler: float, edit: float) -> CRF:
        return replace(self, odds=(1.0, filler, edit))
