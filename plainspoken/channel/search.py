# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Beam search over keep and delete for the least weighted cost."""

from typing import Any

import cython
import numpy as np

from plainspoken.channel.weights import Costs, Weights

if cython.compiled:
    from cython.cimports.libc.math import log
    from cython.cimports.plainspoken.channel.lattice import Lattice
    from cython.cimports.plainspoken.channel.tables import Reader
    from cython.cimports.plainspoken.lm.automaton import LanguageModel
else:
    from math import log

    from plainspoken.channel.lattice import Lattice
    from plainspoken.channel.tables import Reader
    from plainspoken.lm.automaton import LanguageModel

_FAR = cython.declare(cython.double, 1e30)
# Where hypotheses have not met in one for so many words, the best goes on alone. This bounds memory.
_LONGEST_DOUBT = cython.declare(cython.int, 256)
_EDIT = cython.declare(cython.int, 3)
# The phase after each tag (rows: outside an E region, inside one, just after one), or -1 where it cannot stand.
_PHASES = np.array([[0, 0, 0, 2, 1, -1, -1], [-1, -1, -1, -1, -1, 1, 2], [0, 0, 0, -1, -1, -1, -1]], np.int32)
_KEEP_OR_DELETE = np.array([[0, -1, -1, 0, -1, -1, -1]], np.int32)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _history_after(history: cython.int, tag: cython.int) -> cython.int:
    return min(max(history + 1, 2), 7) if tag else 1 if history >= 2 else 0


@cython.final
@cython.cclass
class Search:
    """Searches spans of one batch of words, for one thread.

    A hypothesis's state packs all that its future depends on: the LM's state, the history and the phase.
    """

    _lm: LanguageModel
    _reader: Reader
    _lattice: Lattice
    _words: cython.int[::1]
    _is_bound: cython.uchar[::1]
    _region_costs: cython.float[::1]
    _outside: cython.float[:, ::1]
    _future: cython.double[:, ::1]
    _phases: cython.int[:, ::1]
    _live: cython.int[::1]
    _priced_at: cython.int[::1]
    _prices: cython.double[:, ::1]
    _lambdas: cython.double[::1]
    _factors: cython.double[::1]
    _has_outside: cython.bint
    _alive: cython.int
    _beam: cython.double

    def __init__(
        self, batch: Any, reader: Reader, region_costs: Any, weights: Weights, beam: float, width: int
    ) -> None:
        """At most `width` hypotheses live on, none dearer than the best by more than `beam`."""
        self._lm, self._reader, self._lattice = batch.lm, reader, Lattice()
        self._words, self._is_bound, self._region_costs = batch.words.data, batch.is_bound.data, region_costs.data
        self._has_outside = batch.outside is not None
        if self._has_outside:
            self._outside, self._future = batch.outside.data, np.empty((len(batch.words) + 1, 3)).data
        self._phases = (_PHASES if self._has_outside else _KEEP_OR_DELETE).data
        self._lambdas, self._factors = np.array(weights.lambdas, float).data, np.array(weights.factors(), float).data
        self._priced_at, self._prices = np.full(8, -1, np.int32).data, np.zeros((8, 2)).data
        self._beam, self._live = beam, np.zeros(width, np.int32).data

    @cython.cfunc
    @cython.exceptval(check=False)
    def _mixture(self, at: cython.int, history: cython.int) -> cython.double:
        """P(delete): the weighted mean over the submodels that are not silent."""
        total: cython.double = 0.5e-12
        weight: cython.double = 1e-12
        model: cython.int
        for model in range(6):
            if self._lambdas[model]:
                chance: cython.double = self._reader.chance(model, at, history)
                total += self._lambdas[model] * chance
                weight += self._lambdas[model] if chance else 0.0
        return total / weight

    @cython.cfunc
    @cython.exceptval(check=False)
    def _price(self, at: cython.int, history: cython.int, any_deletion: cython.double) -> cython.void:
        """What the channel asks for keeping and for deleting the word."""
        if self._priced_at[history] != at:
            self._priced_at[history] = at
            chance: cython.double = self._mixture(at, history)
            region: cython.double = self._factors[2] * self._region_costs[at] + self._factors[5] if history < 2 else 0.0
            self._prices[history, 0] = -self._factors[1] * log(1.0 - chance)
            self._prices[history, 1] = -self._factors[1] * log(chance) + region + any_deletion

    @cython.cfunc
    @cython.exceptval(check=False)
    def _look_ahead(self, start: cython.int, stop: cython.int) -> cython.void:
        """The outside scorer's least cost from each word to `stop`, in each phase."""
        at: cython.int
        phase: cython.int
        tag: cython.int
        self._future[stop, 0], self._future[stop, 1], self._future[stop, 2] = 0.0, _FAR, 0.0
        for at in range(stop - 1, start - 1, -1):
            for phase in range(3):
                least: cython.double = _FAR
                for tag in range(7):
                    if self._phases[phase, tag] >= 0:
                        least = min(least, self._outside[at, tag] + self._future[at + 1, self._phases[phase, tag]])
                self._future[at, phase] = least

    @cython.cfunc
    @cython.exceptval(check=False)
    def _choices(self, at: cython.int, phase: cython.int) -> cython.int:
        """A bit for each tag worth trying. The outside scorer's own best is always one, so no path is stranded."""
        if not self._has_outside:
            return 1 | 1 << _EDIT
        choices: cython.int = 0
        tag: cython.int
        for tag in range(7):
            if self._phases[phase, tag] >= 0:
                cost: cython.double = self._outside[at, tag] + self._future[at + 1, self._phases[phase, tag]]
                choices |= (cost <= self._future[at, phase] + self._beam) << tag
        return choices

    @cython.cfunc
    @cython.exceptval(check=False)
    def _promise(self, node: cython.int, at: cython.int) -> cython.double:
        """A hypothesis's cost so far, with what the outside scorer will ask of it from `at` on."""
        ahead: cython.double = self._future[at, self._lattice.state[node] & 3] if self._has_outside else 0.0
        return self._lattice.cost[node] + self._factors[6] * ahead

    @cython.cfunc
    def _extend(self, at: cython.int) -> cython.int:
        lattice: Lattice = self._lattice
        lattice.open_layer(7 * self._alive)
        any_deletion: cython.double = self._factors[3] * self._lm.step(0, self._words[at])[0] + self._factors[4]
        lm_cost: cython.double
        lm_state: cython.longlong
        each: cython.int
        tag: cython.int
        for each in range(self._alive):
            node: cython.int = self._live[each]
            state: cython.longlong = lattice.state[node]
            history: cython.int = state >> 2 & 7
            choices: cython.int = self._choices(at, state & 3)
            # A cost that every path pays decides nothing.
            contested: cython.bint = self._alive > 1 or (choices & 1 and choices > 1)
            if contested:
                self._price(at, history, any_deletion)
            for tag in range(7):
                if choices >> tag & 1:
                    cost: cython.double = self._prices[history, 1 if tag else 0] if contested else 0.0
                    lm_state = state >> 5
                    if not tag:
                        lm_cost, lm_state = self._lm.step(lm_state, self._words[at])
                        cost += self._factors[0] * lm_cost
                    if self._has_outside:
                        cost += self._factors[6] * self._outside[at, tag]
                    after: cython.longlong = lm_state << 5 | _history_after(history, tag) << 2
                    lattice.connect(node, after | self._phases[state & 3, tag], at, tag, cost)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _prune(self, at: cython.int, width: cython.int) -> cython.void:
        """Choose the hypotheses that go on to the word at `at`, and put them in order of promise."""
        least: cython.double = _FAR
        node: cython.int
        for node in range(self._lattice.layer, self._lattice.nodes):
            least = min(least, self._promise(node, at))
        self._alive = 0
        for node in range(self._lattice.layer, self._lattice.nodes):
            promise: cython.double = self._promise(node, at)
            if promise <= least + self._beam:
                slot: cython.int = self._alive
                while slot and self._promise(self._live[slot - 1], at) > promise:
                    if slot < width:
                        self._live[slot] = self._live[slot - 1]
                    slot -= 1
                if slot < width:
                    self._live[slot] = node
                self._alive = min(self._alive + 1, width)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _restart(self, state: cython.longlong) -> cython.void:
        self._lattice.start(state)
        self._live[0], self._alive = 0, 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _begin(self, start: cython.int, stop: cython.int) -> cython.void:
        if self._has_outside:
            self._look_ahead(start, stop)
        lm_state: cython.longlong = self._lm.begin if self._is_bound[start] else 0
        self._restart(lm_state << 5)

    @cython.cfunc
    def _finish(self, ends_utterance: cython.bint) -> cython.int:
        self._lattice.open_layer(self._alive)
        each: cython.int
        for each in range(self._alive):
            node: cython.int = self._live[each]
            cost: cython.double = (
                self._lm.step(self._lattice.state[node] >> 5, self._lm.end)[0] if ends_utterance else 0
            )
            self._lattice.connect(node, 0, -1, 0, self._factors[0] * cost)
        return 0

    @cython.ccall
    @cython.exceptval(check=False)
    def kind(self, at: cython.int) -> cython.int:
        """The tag of a deleted word, for lack of an outside scorer."""
        if self._reader.chance(6, at, 0) >= 0.5:
            return _EDIT
        return 1 if self._reader.chance(7, at, 0) >= 0.5 else 2

    def decode(
        self, starts: cython.int[::1], stops: cython.int[::1], tags: cython.uchar[::1], confidence: cython.float[::1]
    ) -> None:
        """Write the best tags of each span, and each word's probability of going."""
        span: cython.Py_ssize_t
        at: cython.int
        for span in range(len(starts)):
            self._begin(starts[span], stops[span])
            doubt: cython.int = 0
            for at in range(starts[span], stops[span]):
                confidence[at] = 0.0
                # Once one hypothesis is left, all before it is settled.
                if self._alive == 1 and doubt >= 16:
                    state: cython.longlong = self._lattice.state[self._live[0]]
                    self._finish(False)
                    self._lattice.decide(tags, confidence)
                    self._restart(state)
                    doubt = 0
                self._extend(at)
                doubt += 1
                self._prune(at + 1, len(self._live) if doubt < _LONGEST_DOUBT else 1)
            self._finish(self._is_bound[stops[span]])
            self._lattice.decide(tags, confidence)
            for at in range(starts[span], stops[span]):
                confidence[at] = min(confidence[at], 1.0)
                if tags[at] and not self._has_outside:
                    tags[at] = self.kind(at)

    def best(self, start: cython.int, stop: cython.int, count: cython.int) -> list[bytes]:
        """The `count` best tag sequences of a span. Without an outside scorer every deleted word is E-single."""
        at: cython.int
        self._begin(start, stop)
        for at in range(start, stop):
            self._extend(at)
            self._prune(at + 1, len(self._live))
        self._finish(self._is_bound[stop])
        return self._lattice.best_paths(count)

    def measure(self, start: cython.int, tags: bytes, details: cython.double[:, ::1] = None) -> Costs:
        """The costs of these tags for the words from `start` on.

        `details` gets a row for each word: each submodel's P(delete) or 0, their mixture, and the LM's cost to keep it.
        """
        if start < 0 or start + len(tags) > len(self._words):
            raise ValueError("more labels than words")
        lm: cython.double = 0.0
        words: cython.double = 0.0
        regions: cython.double = 0.0
        rarity: cython.double = 0.0
        openings: cython.int = 0
        outside: cython.double = 0.0
        lm_cost: cython.double
        lm_state: cython.int = self._lm.begin if self._is_bound[start] else 0
        after: cython.int
        history: cython.int = 0
        at: cython.int = start
        model: cython.int
        tag: cython.int
        for tag in tags:
            chance: cython.double = self._mixture(at, history)
            words -= log(chance if tag else 1.0 - chance)
            lm_cost, after = self._lm.step(lm_state, self._words[at])
            if tag:
                rarity += self._lm.step(0, self._words[at])[0]
                if history < 2:
                    regions, openings = regions + self._region_costs[at], openings + 1
            else:
                lm, lm_state = lm + lm_cost, after
            if self._has_outside:
                outside += self._outside[at, min(tag, 6)]
            if details is not None:
                for model in range(6):
                    details[at - start, model] = self._reader.chance(model, at, history)
                details[at - start, 6], details[at - start, 7] = chance, lm_cost
            history = _history_after(history, tag)
            at += 1
        if self._is_bound[at]:
            lm += self._lm.step(lm_state, self._lm.end)[0]
        return Costs(lm, words, regions, rarity, len(tags) - tags.count(0), openings, outside)
