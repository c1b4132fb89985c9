"""What the two networks' training loops share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import torch

from plainspoken.channel.tags import TAGS, to_tags
from plainspoken.core.speech import Utterance

NO_LOSS = -100
"""The target that PyTorch's losses pass over."""


def gold_tags(utterance: Utterance) -> list[int]:
    """A word on which editors differ carries no loss."""
    return [tag if tag < len(TAGS) else NO_LOSS for tag in to_tags(utterance.labels)]


@contextmanager
def one_thread() -> Iterator[None]:
    """More threads gain little on such small matrices, stall on a busy machine, and change the order of sums."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)


def resume(checkpoint: Path | None, tagger: torch.nn.Module, optimizer: torch.optim.Optimizer) -> int:
    """Load the checkpoint, if there is one, and give the number of epochs that it has behind it."""
    if not (checkpoint and checkpoint.exists()):
        return 0
    saved = torch.load(checkpoint, weights_only=True)
    tagger.load_state_dict(saved["tagger"])
    optimizer.load_state_dict(saved["optimizer"])
    return saved["epochs"]


def save_checkpoint(
    checkpoint: Path | None, tagger: torch.nn.Module, optimizer: torch.optim.Optimizer, epochs: int
) -> None:
    if checkpoint:
        partial = checkpoint.with_suffix(".partial")
        torch.save({"tagger": tagger.state_dict(), "optimizer": optimizer.state_dict(), "epochs": epochs}, partial)
        partial.replace(checkpoint)
