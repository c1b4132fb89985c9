"""Find the utterances that have something to teach. Most are so plain that training on them only costs time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plainspoken.core.catalog import find_model
from plainspoken.core.speech import Utterance
from plainspoken.neural.lstm.network import Network


def surprises(utterances: Sequence[Utterance], name: str) -> list[float]:
    """For each utterance, the most by which the network of the bundled `hybrid` model misjudges one of its words."""
    network = Network.from_files(find_model(name, None, "hybrid")[0].files)
    stays = np.array([label == "O" for each in utterances for label in each.labels])
    errors = np.abs(np.exp(-network(utterances)[:, 0]) - stays)
    ends = np.cumsum([len(each.words) for each in utterances])
    return [float(part.max(initial=0)) for part in np.split(errors, ends)[:-1]]
