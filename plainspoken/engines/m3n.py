"""A two-stage max-margin Markov network (Wang, Ng and Sim 2014, section 3)."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.core.engine import EngineOptions
from plainspoken.core.speech import Utterance
from plainspoken.core.store import Model
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.labels import FLUENT, to_labels
from plainspoken.taggers.m3n.model import M3N
from plainspoken.taggers.windows import WindowedEngine, refuse_lm


class M3NEngine(WindowedEngine):
    def __init__(self, network: M3N) -> None:
        self.network = network

    def label_batch(self, utterances: Sequence[Utterance]) -> tuple[str, Floats]:
        network = self.network
        table = network.mark_fillers(network.table(utterances))
        chains = network.chains(network.features(table), table.starts)
        posteriors, _ = chains.posteriors()
        return network.fillers.tell_apart(table.words, to_labels(chains.viterbi())), 1 - posteriors[:, FLUENT]


def load(model: Model, options: EngineOptions) -> M3NEngine:
    refuse_lm(options, "m3n")
    return M3NEngine(M3N.load(model.files))
