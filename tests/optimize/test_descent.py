from dataclasses import dataclass

import numpy as np
import pytest

from plainspoken.optimize.descent import DescentSchedule, descend


@dataclass
class Bowl:
    centre: tuple

    def loss_and_gradient(self, point):
        offset = point - self.centre
        return 1 + offset @ offset / 2, offset


def test_each_example_makes_an_update_with_momentum():
    found = descend(
        np.zeros(1), lambda _: ([Bowl((1,))] * 2, []), DescentSchedule(rate=0.1, momentum=0.5, most_epochs=1)
    )
    assert found == pytest.approx([0.1 + (0.5 * 0.1 + 0.1 * 0.9)])


def test_it_finds_the_minimum_moves_only_what_is_free_and_stops_early():
    examples, points = [Bowl((3 + noise, -2)) for noise in np.linspace(-0.5, 0.5, 300)], []

    def examples_at(point):
        points.append(point)
        return examples, examples

    assert descend(np.zeros(2), examples_at, DescentSchedule(most_epochs=50), np.array([True, False])) == pytest.approx(
        [3, 0], abs=0.03
    )
    assert 3 <= len(points) < 10


def test_the_epoch_best_on_held_out_examples_is_kept():
    schedule = DescentSchedule(rate=0.2, momentum=0, tolerance=0)
    assert descend(np.zeros(1), lambda _: ([Bowl((10,))], [Bowl((2.7,))]), schedule) == pytest.approx([2 + 0.1 * 8])
    assert descend(np.zeros(1), lambda _: ([Bowl((10,))], [Bowl((-1,))]), schedule) == [0]
