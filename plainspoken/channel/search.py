# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Beam search over keep and delete for the least weighted cost."""

from typing import Any

import cython
import numpy as np

from plainspoken.channel.submodels import ALL_MODELS, HISTORIES, IS_EDIT, IS_PAUSE, SUBMODELS
from plainspoken.channel.tags import TAGS
from plainspoken.channel.weights import PRODUCT, Costs, Weights

if cython.compiled:
    from cython.cimports.libc.math import exp, log
    from cython.cimports.plainspoken.channel.lattice import Lattice
    from cython.cimports.plainspoken.channel.tables import Reader
    from cython.cimports.plainspoken.lm.automaton import LanguageModel
else:
    from math import exp, log

    from plainspoken.channel.lattice import Lattice
    from plainspoken.channel.tables import Reader
    from plainspoken.lm.automaton import LanguageModel

_FAR = cython.declare(cython.double, 1e30)
# Where hypotheses have not met in one for so many words, the best goes on alone. This bounds memory.
_LONGEST_DOUBT = cython.declare(cython.int, 256)
# Settling the lattice has a price of its own, so it waits for this many words.
_SHORTEST_STRETCH = cython.declare(cython.int, 16)
# Where no submodel speaks, this much weight on even odds is all that there is.
_NEXT_TO_NO_WEIGHT = cython.declare(cython.double, 1e-12)
# Log-odds much beyond this would round to a probability of 1, and keeping the word would have no finite cost.
_SUREST = cython.declare(cython.double, 30.0)

_TAG_COUNT = cython.declare(cython.int, len(TAGS))
_PAUSE = cython.declare(cython.int, TAGS.index("F"))
_DISCOURSE = cython.declare(cython.int, TAGS.index("D"))
_EDIT = cython.declare(cython.int, TAGS.index("E-single"))
_SUBMODEL_COUNT = cython.declare(cython.int, len(SUBMODELS))
_IS_EDIT = cython.declare(cython.int, ALL_MODELS.index(IS_EDIT))
_IS_PAUSE = cython.declare(cython.int, ALL_MODELS.index(IS_PAUSE))
_LAST_HISTORY = cython.declare(cython.int, HISTORIES - 1)

# The phase after each tag (rows: outside an E region, inside one, just after one), or -1 where it cannot stand.
_PHASES = np.array([[0, 0, 0, 2, 1, -1, -1], [-1, -1, -1, -1, -1, 1, 2], [0, 0, 0, -1, -1, -1, -1]], np.int32)
_KEEP_OR_DELETE = np.array([[0, -1, -1, 0, -1, -1, -1]], np.int32)
_PHASE_COUNT = cython.declare(cython.int, len(_PHASES))
_INSIDE_EDIT = cython.declare(cython.int, 1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _state(lm_state: cython.longlong, history: cython.int, phase: cython.int) -> cython.longlong:
    """All that a hypothesis's future depends on. The lowest two bits are the phase, and the next three the history."""
    return lm_state << 5 | history << 2 | phase


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _lm_state_of(state: cython.longlong) -> cython.longlong:
    return state >> 5


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _history_of(state: cython.longlong) -> cython.int:
    return state >> 2 & 0b111


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _phase_of(state: cython.longlong) -> cython.int:
    return state & 0b11


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _follows_deletion(history: cython.int) -> cython.bint:
    return history >= 2


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _history_after(history: cython.int, tag: cython.int) -> cython.int:
    """See `HISTORIES`. Every tag but 0 deletes."""
    if tag:
        return min(history + 1, _LAST_HISTORY) if _follows_deletion(history) else 2
    return 1 if _follows_deletion(history) else 0


@cython.final
@cython.cclass
class Search:
    """Searches spans of one batch of words, for one thread."""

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
    _keep_price: cython.double[::1]
    _delete_price: cython.double[::1]
    _lambdas: cython.double[::1]
    _lm_factor: cython.double
    _words_factor: cython.double
    _regions_factor: cython.double
    _rarity_factor: cython.double
    _deletions_factor: cython.double
    _openings_factor: cython.double
    _outside_factor: cython.double
    _multiplies: cython.bint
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
            self._outside, self._future = batch.outside.data, np.empty((len(batch.words) + 1, _PHASE_COUNT)).data
        self._phases = (_PHASES if self._has_outside else _KEEP_OR_DELETE).data
        self._lambdas, factors = np.array(weights.lambdas, float).data, weights.factors()
        self._lm_factor, self._words_factor, self._outside_factor = factors.lm, factors.words, factors.outside
        self._regions_factor, self._rarity_factor = factors.regions, factors.rarity
        self._deletions_factor, self._openings_factor = factors.deletions, factors.openings
        self._multiplies = weights.mixing == PRODUCT
        self._priced_at = np.full(HISTORIES, -1, np.int32).data
        self._keep_price, self._delete_price = np.zeros(HISTORIES).data, np.zeros(HISTORIES).data
        self._beam, self._live = beam, np.zeros(width, np.int32).data

    @cython.cfunc
    @cython.exceptval(check=False)
    def _mixture(self, at: cython.int, history: cython.int) -> cython.double:
        """P(delete), from the submodels that are not silent."""
        return self._product(at, history) if self._multiplies else self._mean(at, history)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _product(self, at: cython.int, history: cython.int) -> cython.double:
        log_odds: cython.double = 0.0
        model: cython.int
        for model in range(_SUBMODEL_COUNT):
            log_odds += self._lambdas[model] * self._reader.lean(model, at, history)
        return 1.0 / (1.0 + exp(-min(max(log_odds, -_SUREST), _SUREST)))

    @cython.cfunc
    @cython.exceptval(check=False)
    def _mean(self, at: cython.int, history: cython.int) -> cython.double:
        total: cython.double = 0.5 * _NEXT_TO_NO_WEIGHT
        weight: cython.double = _NEXT_TO_NO_WEIGHT
        model: cython.int
        for model in range(_SUBMODEL_COUNT):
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
            region: cython.double = 0.0
            if not _follows_deletion(history):
                region = self._regions_factor * self._region_costs[at] + self._openings_factor
            self._keep_price[history] = -self._words_factor * log(1.0 - chance)
            self._delete_price[history] = -self._words_factor * log(chance) + region + any_deletion

    @cython.cfunc
    @cython.exceptval(check=False)
    def _look_ahead(self, start: cython.int, stop: cython.int) -> cython.void:
        """The outside scorer's least cost from each word to `stop`, in each phase."""
        at: cython.int
        phase: cython.int
        tag: cython.int
        for phase in range(_PHASE_COUNT):
            self._future[stop, phase] = _FAR if phase == _INSIDE_EDIT else 0.0
        for at in range(stop - 1, start - 1, -1):
            for phase in range(_PHASE_COUNT):
                least: cython.double = _FAR
                for tag in range(_TAG_COUNT):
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
        for tag in range(_TAG_COUNT):
            if self._phases[phase, tag] >= 0:
                cost: cython.double = self._outside[at, tag] + self._future[at + 1, self._phases[phase, tag]]
                choices |= (cost <= self._future[at, phase] + self._beam) << tag
        return choices

    @cython.cfunc
    @cython.exceptval(check=False)
    def _promise(self, node: cython.int, at: cython.int) -> cython.double:
        """A hypothesis's cost so far, with what the outside scorer will ask of it from `at` on."""
        ahead: cython.double = self._future[at, _phase_of(self._lattice.state[node])] if self._has_outside else 0.0
        return self._lattice.cost[node] + self._outside_factor * ahead

    @cython.cfunc
    def _extend(self, at: cython.int) -> cython.int:
        lattice: Lattice = self._lattice
        lattice.open_layer(_TAG_COUNT * self._alive)
        any_deletion: cython.double = (
            self._rarity_factor * self._lm.step(0, self._words[at])[0] + self._deletions_factor
        )
        lm_cost: cython.double
        lm_state: cython.longlong
        each: cython.int
        tag: cython.int
        for each in range(self._alive):
            node: cython.int = self._live[each]
            state: cython.longlong = lattice.state[node]
            history: cython.int = _history_of(state)
            choices: cython.int = self._choices(at, _phase_of(state))
            # A cost that every path pays decides nothing.
            contested: cython.bint = self._alive > 1 or (choices & 1 and choices > 1)
            if contested:
                self._price(at, history, any_deletion)
            for tag in range(_TAG_COUNT):
                if choices >> tag & 1:
                    cost: cython.double = 0.0
                    if contested:
                        cost = self._delete_price[history] if tag else self._keep_price[history]
                    lm_state = _lm_state_of(state)
                    if not tag:
                        lm_cost, lm_state = self._lm.step(lm_state, self._words[at])
                        cost += self._lm_factor * lm_cost
                    if self._has_outside:
                        cost += self._outside_factor * self._outside[at, tag]
                    phase: cython.int = self._phases[_phase_of(state), tag]
                    lattice.connect(node, _state(lm_state, _history_after(history, tag), phase), at, tag, cost)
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
        self._restart(_state(lm_state, 0, 0))

    @cython.cfunc
    def _finish(self, ends_utterance: cython.bint) -> cython.int:
        self._lattice.open_layer(self._alive)
        each: cython.int
        for each in range(self._alive):
            node: cython.int = self._live[each]
            cost: cython.double = (
                self._lm.step(_lm_state_of(self._lattice.state[node]), self._lm.end)[0] if ends_utterance else 0
            )
            self._lattice.connect(node, 0, -1, 0, self._lm_factor * cost)
        return 0

    @cython.ccall
    @cython.exceptval(check=False)
    def kind(self, at: cython.int) -> cython.int:
        """The tag of a deleted word, for lack of an outside scorer."""
        if self._reader.chance(_IS_EDIT, at, 0) >= 0.5:
            return _EDIT
        return _PAUSE if self._reader.chance(_IS_PAUSE, at, 0) >= 0.5 else _DISCOURSE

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
                if self._alive == 1 and doubt >= _SHORTEST_STRETCH:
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
                if not _follows_deletion(history):
                    regions, openings = regions + self._region_costs[at], openings + 1
            else:
                lm, lm_state = lm + lm_cost, after
            if self._has_outside:
                outside += self._outside[at, min(tag, _TAG_COUNT - 1)]
            if details is not None:
                for model in range(_SUBMODEL_COUNT):
                    details[at - start, model] = self._reader.chance(model, at, history)
                details[at - start, _SUBMODEL_COUNT], details[at - start, _SUBMODEL_COUNT + 1] = chance, lm_cost
            history = _history_after(history, tag)
            at += 1
        if self._is_bound[at]:
            lm += self._lm.step(lm_state, self._lm.end)[0]
        return Costs(lm, words, regions, rarity, len(tags) - tags.count(0), openings, outside)
