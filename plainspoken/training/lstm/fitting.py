"""Train the network with PyTorch."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import nn

from plainspoken.channel.tags import TAGS
from plainspoken.core.speech import Utterance
from plainspoken.neural import features
from plainspoken.neural.lstm.network import Network
from plainspoken.neural.vocabulary import FIRST_WORD_ROW, VECTOR_SIZE, Vocabulary
from plainspoken.training.mixture import Share, common_words, draw
from plainspoken.training.torch_tools import gold_tags, one_thread, resume, save_checkpoint

_CLASSES = 160
_BATCH_WORDS = 700
_BATCHES_A_STEP = 2
"""A batch holds utterances of one length, which spares padding; a step mixes lengths."""


@dataclass(frozen=True)
class Schedule:
    epochs: int = 10
    rate: float = 4e-3
    table_speed: float = 1
    """How much faster than the layers the word table learns."""
    width: int = 96
    dropout: float = 0.15
    forgetting: float = 0.25
    """The chance that a rare word loses its table row."""
    grammar: float = 0.04
    """The weight of a second task, guessing the neighbouring words, which teaches what fluent speech looks like."""
    checkpoint: Path | None = None
    """A file that holds the state after each epoch, and from which an interrupted run goes on."""


class TorchNetwork(nn.Module):
    def __init__(self, rows: int, width: int, dropout: float) -> None:
        super().__init__()
        self.table = nn.EmbeddingBag(rows, width, mode="sum")
        nn.init.normal_(self.table.weight, std=0.03)
        self.dense = nn.Linear(features.COLUMNS, width)
        self.lower = nn.LSTM(width, width, bidirectional=True)
        self.upper = nn.LSTM(2 * width, width, bidirectional=True)
        self.output = nn.Linear(2 * width, len(TAGS))
        self.next_word, self.last_word = nn.Linear(width, _CLASSES), nn.Linear(width, _CLASSES)
        self.dropout = nn.Dropout(dropout)

    def forward(self, rows: torch.Tensor, dense: torch.Tensor, length: int) -> tuple[torch.Tensor, torch.Tensor]:
        """The tags' scores and the lower layer's states, both by place and then by utterance."""
        words = self.dropout(torch.tanh(self.table(rows) + self.dense(dense)))
        states = self.dropout(self.lower(words.view(-1, length, words.shape[1]).transpose(0, 1))[0])
        return self.output(self.dropout(self.upper(states)[0])), states

    def arrays(self) -> dict[str, np.ndarray]:
        return {name: value.detach().numpy().copy() for name, value in self.state_dict().items()}


def _batches(utterances: list[Utterance], random: Random) -> list[list[Utterance]]:
    random.shuffle(utterances)
    by_length = defaultdict(list)
    for utterance in utterances:
        by_length[len(utterance.words)].append(utterance)
    batches = []
    for length, group in by_length.items():
        parts = max(1, round(len(group) * length / _BATCH_WORDS))
        batches += [group[i::parts] for i in range(min(parts, len(group)))]
    random.shuffle(batches)
    return batches


def _word_classes(rows: np.ndarray, dense: np.ndarray) -> np.ndarray:
    """The commonest words are a class each, and the rest go by the signs of their vector's strongest parts."""
    rank = rows[:, 0] - FIRST_WORD_ROW
    signs = (dense[:, VECTOR_SIZE - 5 : VECTOR_SIZE] > 0) @ (1 << np.arange(5))
    return np.where((rank > 0) & (rank < _CLASSES - 32), rank + 32, signs)


def _summed_loss(scores: torch.Tensor, gold: torch.Tensor) -> torch.Tensor:
    return nn.functional.cross_entropy(scores.flatten(0, 1), gold.flatten(), reduction="sum")


def _loss(
    tagger: TorchNetwork, batch: list[Utterance], vocabulary: Vocabulary, schedule: Schedule, noise: np.random.Generator
) -> torch.Tensor:
    rows, dense = features.encode(batch, vocabulary)
    length = len(batch[0].words)
    classes = torch.from_numpy(_word_classes(rows, dense)).view(-1, length).T
    # Forget some words, so that unknown ones are handled and sentences are not learned by heart.
    draws = noise.random(len(rows)) / schedule.forgetting
    rare = rows[:, 0] > FIRST_WORD_ROW + 200
    rows[draws < np.where(rare, 1, 0.1), 0] = FIRST_WORD_ROW
    dense[draws < np.where(rare, 0.25, 0.03), :VECTOR_SIZE] = 0
    scores, states = tagger(torch.from_numpy(rows).long(), torch.from_numpy(dense), length)
    loss = _summed_loss(scores, torch.tensor([gold_tags(utterance) for utterance in batch]).T)
    if schedule.grammar and length > 1:
        ahead, behind = states.chunk(2, dim=2)
        guesses = _summed_loss(tagger.next_word(ahead[:-1]), classes[1:])
        loss = loss + schedule.grammar * (guesses + _summed_loss(tagger.last_word(behind[1:]), classes[:-1]))
    return loss


def fit(
    vocabulary: Vocabulary,
    shares: Sequence[Share],
    schedule: Schedule,
    progress: Callable[[str, int, int], None],
    start: Network | None = None,
) -> Iterator[Network]:
    """The network after each epoch. It sets out from `start`, or from its layers if its words differ."""
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    tagger = TorchNetwork(vocabulary.rows, start.width if start else schedule.width, schedule.dropout)
    if start:
        weights = {name: torch.from_numpy(value) for name, value in start.weights().items()}
        if start.vocabulary is not vocabulary:
            del weights["table.weight"]
            weights["dense.weight"][:, :VECTOR_SIZE] = tagger.dense.weight.detach()[:, :VECTOR_SIZE]
        tagger.load_state_dict(weights, strict=False)
    table, *layers = tagger.parameters()
    optimizer = torch.optim.AdamW(
        [{"params": [table]}, {"params": layers}], betas=(0.9, 0.99), weight_decay=0.04, fused=True
    )
    if first := resume(schedule.checkpoint, tagger, optimizer):
        yield Network.from_weights(vocabulary, tagger.arrays())
    common = common_words(shares)
    for epoch in range(first, schedule.epochs):
        torch.manual_seed(epoch)
        random, noise = Random(epoch), np.random.default_rng(epoch)
        now = [share.at(epoch / max(schedule.epochs - 1, 1)) for share in shares]
        batches = _batches([each for share in now for each in draw(share, random, common)], random)
        with one_thread():
            for at in range(0, len(batches), _BATCHES_A_STEP):
                # The rate falls to zero, which does what averaging the last weights would.
                done = (epoch + (at + 1) / (len(batches) + 1)) / schedule.epochs
                for group, speed in zip(optimizer.param_groups, (schedule.table_speed, 1), strict=True):
                    group["lr"] = speed * schedule.rate * min(done / 0.02, 1, (1 - done) / 0.8)
                optimizer.zero_grad()
                loss = sum(
                    _loss(tagger, batch, vocabulary, schedule, noise) for batch in batches[at : at + _BATCHES_A_STEP]
                )
                torch.as_tensor(loss / (_BATCH_WORDS * _BATCHES_A_STEP)).backward()
                nn.utils.clip_grad_norm_(tagger.parameters(), 0.5)
                optimizer.step()
        save_checkpoint(schedule.checkpoint, tagger, optimizer, epoch + 1)
        progress("network", epoch + 1, schedule.epochs)
        yield Network.from_weights(vocabulary, tagger.arrays())
