"""A trained channel, and its files."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from plainspoken.channel.clusters import Clustering
from plainspoken.channel.regions import LONGEST
from plainspoken.channel.submodels import Corrections
from plainspoken.channel.tables import Tables
from plainspoken.channel.vocabulary import ChannelVocabulary
from plainspoken.channel.weights import Weights
from plainspoken.core.store import Model, pack_arrays, unpack_arrays
from plainspoken.lm.ngrams import Ngrams, narrowed

LM_FILE, CHANNEL_FILE = "lm.npz", "channel.npz"


@dataclass(frozen=True)
class Variant:
    """The channel of all speakers, or that of one cluster."""

    corrections: Corrections
    mean_regions: list[float]
    weights: Weights

    @cached_property
    def tables(self) -> Tables:
        return Tables(self.corrections)


@dataclass(frozen=True)
class Channel:
    ngrams: Ngrams
    vocabulary: ChannelVocabulary
    general: Variant
    clustering: Clustering | None = None
    clusters: dict[str, Variant] = field(default_factory=dict)

    def to_model(self, language: str, engines: list[str]) -> Model:
        """The model has the files `LM_FILE` and `CHANNEL_FILE`, and the setting `channel`."""
        variants = [self.general, *self.clusters.values()]
        keys = np.unique(np.concatenate([variant.corrections.keys for variant in variants]))
        values = np.zeros((len(variants), len(keys)), np.int16)
        for row, variant in zip(values, variants, strict=True):
            row[keys.searchsorted(variant.corrections.keys)] = variant.corrections.values
        # Differences are small numbers, which compress well.
        values[1:] -= values[0]
        arrays = {**self.vocabulary.arrays, "key_steps": narrowed(np.diff(keys, prepend=0)), "corrections": values}
        settings: dict[str, Any] = {
            "variants": [{"weights": asdict(each.weights), "mean_regions": each.mean_regions} for each in variants],
            "clustering": self.clustering and asdict(self.clustering),
        }
        files = {LM_FILE: self.ngrams.pack(), CHANNEL_FILE: pack_arrays(arrays)}
        return Model(language, engines, files, {"channel": settings})

    @classmethod
    def from_model(cls, model: Model) -> Channel:
        settings, arrays = model.settings["channel"], unpack_arrays(model.files[CHANNEL_FILE])
        keys, values = np.cumsum(arrays["key_steps"], dtype=np.int64), arrays["corrections"].copy()
        values[1:] += values[0]
        variants = []
        for row, stored in zip(values, settings["variants"], strict=True):
            means = [float(mean) for mean in stored["mean_regions"]]
            if len(means) != LONGEST or not all(1e-9 < mean < 1e9 for mean in means) or len(row) != len(keys):
                raise ValueError("the channel's tables do not fit together")
            variants.append(Variant(Corrections(keys, row), means, Weights.parse(stored["weights"])))
        clustering = Clustering(**settings["clustering"]) if settings["clustering"] else None
        clusters = dict(zip(clustering.names if clustering else [], variants[1:], strict=True))
        return cls(Ngrams.unpack(model.files[LM_FILE]), ChannelVocabulary(arrays), variants[0], clustering, clusters)
