"""The conditional random field of Cho, Ha and Waibel (2013), run on our own chain decoder."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from plainspoken.core.speech import Utterance
from plainspoken.lm.automaton import LanguageModel
from plainspoken.taggers import clusters, columns, pos, rules, translations
from plainspoken.taggers.chain import Floats, Path
from plainspoken.taggers.columns import Bins, Measures
from plainspoken.taggers.examples import open_language_model
from plainspoken.taggers.fillers import Fillers
from plainspoken.taggers.linear import LinearChain
from plainspoken.taggers.network import FLUENT_LM, to_labels, with_fillers
from plainspoken.taggers.table import Stream, Table

PLACES = ("BE", "IE", "IP", "BE-IP")
"""A word's place in its reparandum: the beginning, inside, the interruption point, or all of it."""
CLASSES = ("O", "filler", *(f"{kind} {place}" for kind in ("rough copy", "non-copy") for place in PLACES))
"""Cho's classes, split by Georgila's labels, so that one model serves both papers."""
TAG_LM = "tag-lm.npz"
_LOOK_PAST = 2


def to_classes(words: Sequence[str], labels: str) -> Path:
    """A reparandum is a rough copy if one of its words, or the word that a fragment began, comes again."""
    path = np.array([label != "O" for label in labels], np.uint8)
    for run in re.finditer("E+", labels):
        begin, end = run.span()
        near = range(end, min(2 * end - begin + 3 * _LOOK_PAST, len(words)))
        repair = [words[at] for at in near if labels[at] not in "FD"][: end - begin + _LOOK_PAST]
        is_copy = any(
            word == later or (word[-1:] == "-" and later.startswith(word[:-1]))
            for word in words[begin:end]
            for later in repair
        )
        places = [3] if end - begin == 1 else [0, *[1] * (end - begin - 2), 2]
        path[begin:end] = np.array(places) + (2 if is_copy else 2 + len(PLACES))
    return path


class Describer:
    """Adds the columns that the templates of the field read."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.fillers = Fillers(files[Fillers.FILE])
        self._clusters = clusters.Clusters(files[clusters.FILE]) if clusters.FILE in files else None
        self._translations = translations.Translations(files[translations.FILE]) if translations.FILE in files else None

    def measures(self, table: Table, tags: Sequence[str], lms: Sequence[LanguageModel]) -> Measures:
        stream = Stream(table, self.fillers.mark(table) != 0)
        return (
            columns.lm_measures(lms[0], table.words, stream, "lm")
            | columns.lm_measures(lms[1], tags, stream, "taglm")
            | columns.pause_measures(table)
        )

    def describe(self, table: Table, measures: Measures, bins: Bins) -> Table:
        table = with_fillers(table, self.fillers.mark(table))
        stream = Stream(table)
        derived = columns.place_columns(table, stream) | rules.pattern_columns(table, stream)
        derived["has_previous"] = 2 * (np.diff(table.owners, prepend=-1) == 0)
        if self._clusters:
            table.columns["cluster"] = self._clusters.column(table.words)
        if self._translations:
            derived |= self._translations.columns(table, stream)
        for name in ("word", "tag", "cluster"):
            if name in table.columns:
                derived |= columns.repetition_columns(table, stream, name)
        return columns.with_columns(table, derived, measures, bins)


@dataclass
class Field:
    tagger: pos.Tagger
    describer: Describer
    lms: list[LanguageModel]
    """Of words and of tags."""
    chain: LinearChain
    bins: Bins
    odds: Sequence[float] = (1.0, 1.0, 1.0)
    """What the probabilities of O, filler and edit are multiplied by before the largest wins."""

    @classmethod
    def load(cls, files: Mapping[str, bytes]) -> Field:
        lms: list[LanguageModel] = [open_language_model(files[name]) for name in (FLUENT_LM, TAG_LM)]
        chain = LinearChain.from_bytes(files["field.npz"])
        return cls(pos.load_tagger(files), Describer(files), lms, chain, **json.loads(files["field.json"]))

    def files(self) -> dict[str, bytes]:
        return {
            "field.npz": self.chain.to_bytes(),
            "field.json": json.dumps({"odds": self.odds, "bins": self.bins}).encode(),
        }

    def table(self, utterances: Sequence[Utterance]) -> tuple[Table, list[str]]:
        tags = self.tagger.tag(utterances)
        return Table.of(utterances, tags), tags

    def posteriors(self, table: Table, tags: Sequence[str]) -> Floats:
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

    def with_odds(self, filler: float, edit: float) -> Field:
        return replace(self, odds=(1.0, filler, edit))
