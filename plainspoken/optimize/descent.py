"""Gradient descent with momentum, an update for each example (Honal and Schultz 2005, equations 6 to 8)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


class Differentiable(Protocol):
    def loss_and_gradient(self, point: Vector) -> tuple[float, Vector]: ...


@dataclass(frozen=True)
class DescentSchedule:
    rate: float = 0.004
    """η in the first epoch. Epoch n takes η / n, so that the last examples do not have the last word."""
    momentum: float = 0.9
    tolerance: float = 0.002
    """Stop once the mean loss changes between epochs by less than this share of itself."""
    most_epochs: int = 12
    longest_gradient: float = 10.0


def descend(
    start: Vector,
    examples_at: Callable[[Vector], tuple[Sequence[Differentiable], Sequence[Differentiable]]],
    schedule: DescentSchedule,
    free: NDArray[np.bool_] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Vector:
    """The point, among the start and each epoch's end, with the least loss on the held-out examples.

    `examples_at` gives the examples to learn from and the held-out ones, which may depend on the point reached.
    Only the `free` coordinates move.
    """
    point, step = start.astype(float), np.zeros(len(start))
    mask = np.ones(len(start)) if free is None else free.astype(float)
    order = np.random.default_rng(0)
    learning, held_out = examples_at(point)
    reached, last_loss = [point], math.inf
    for epoch in range(1, schedule.most_epochs + 1):
        rates, total = mask * schedule.rate / epoch, 0.0
        for number in order.permutation(len(learning)).tolist():
            loss, gradient = learning[number].loss_and_gradient(point)
            shrink = schedule.longest_gradient / max(math.sqrt(gradient @ gradient), schedule.longest_gradient)
            step = schedule.momentum * step - shrink * rates * gradient
            point = point + step
            total += loss
        reached.append(point)
        mean_loss = total / max(len(learning), 1)
        learning, held_out = examples_at(point)
        done = abs(last_loss - mean_loss) <= schedule.tolerance * mean_loss
        if progress:
            progress(schedule.most_epochs if done else epoch, schedule.most_epochs)
        if done:
            break
        last_loss = mean_loss
    # The last held-out examples judge every epoch, so that the losses compare. The later of equals wins.
    return min(reversed(reached), key=lambda each: sum(example.loss_and_gradient(each)[0] for example in held_out))
