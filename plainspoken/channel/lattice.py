# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True, annotation_typing=False
"""A layered graph of hypotheses: its best path, its n best, and how much of its probability deletes each word."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.libc.math import exp
else:
    from math import exp

_FIRST_ROOM = 256


def _arrays(count: int, shape: Any, dtype: Any, value: float = 0) -> list[Any]:
    return [np.full(shape, value, dtype).data for _ in range(count)]


def _resized(old: Any, room: int) -> Any:
    return np.resize(old, room).data


class Lattice:
    """Node 0 is the start and the last node the end. An edge gives the word at `place` a tag, where 0 is to keep it;
    an edge whose place is -1 stands for no word."""

    def __init__(self) -> None:
        self.state = _arrays(1, _FIRST_ROOM, np.longlong)[0]
        self.cost, self._edge_cost, self._mass, self._belief, self._share = _arrays(5, _FIRST_ROOM, float)
        self._best_edge, self._source, self._target, self._place, self._tag = _arrays(5, _FIRST_ROOM, np.int32)
        self._room = _FIRST_ROOM

    def _grow(self, room: int) -> None:
        self._room = room
        self.state = _resized(self.state, room)
        self.cost = _resized(self.cost, room)
        self._edge_cost = _resized(self._edge_cost, room)
        self._best_edge = _resized(self._best_edge, room)
        self._source = _resized(self._source, room)
        self._target = _resized(self._target, room)
        self._place = _resized(self._place, room)
        self._tag = _resized(self._tag, room)
        self._mass, self._belief, self._share = _arrays(3, room, float)

    def start(self, state: int) -> None:
        self.nodes, self.edges, self.layer = 1, 0, 0
        self.state[0], self.cost[0] = state, 0.0

    def open_layer(self, most_edges: int) -> int:
        if self.edges + most_edges >= self._room:
            self._grow(2 * (self.edges + most_edges))
        self.layer = self.nodes
        return 0

    @cython.locals(node=cython.int, edge=cython.int, total=cython.double)
    def connect(self, source: int, state: int, place: int, tag: int, cost: float) -> None:
        """Add an edge into the open layer. Hypotheses that reach the same state recombine."""
        edge, total = self.edges, self.cost[source] + cost
        node = self.layer
        while node < self.nodes and self.state[node] != state:
            node += 1
        if node == self.nodes or total < self.cost[node]:
            self.state[node], self.cost[node], self._best_edge[node] = state, total, edge
            self.nodes = max(self.nodes, node + 1)
        self._source[edge], self._target[edge], self._edge_cost[edge] = source, node, cost
        self._place[edge], self._tag[edge] = place, tag
        self.edges += 1

    @cython.locals(node=cython.int, edge=cython.int, source=cython.int, flow=cython.double)
    def decide(self, tags: Any, confidence: Any) -> None:
        """Write the best path's tags, and add each word's probability of going to `confidence`."""
        # A node's mass is the probability of all paths to it, relative to the best of them.
        for node in range(self.nodes):
            self._mass[node], self._belief[node] = node == 0, node == self.nodes - 1
        for edge in range(self.edges):
            source, node = self._source[edge], self._target[edge]
            self._share[edge] = self._mass[source]
            if edge != self._best_edge[node]:
                self._share[edge] *= exp(self.cost[node] - self.cost[source] - self._edge_cost[edge])
            self._mass[node] += self._share[edge]
        for edge in range(self.edges - 1, -1, -1):
            node = self._target[edge]
            flow = self._belief[node] * self._share[edge] / self._mass[node]
            self._belief[self._source[edge]] += flow
            if self._tag[edge]:
                confidence[self._place[edge]] += flow
        node = self.nodes - 1
        while node:
            edge = self._best_edge[node]
            if self._place[edge] >= 0:
                tags[self._place[edge]] = self._tag[edge]
            node = self._source[edge]

    @cython.locals(costs=cython.double[:, ::1], steps=cython.int[:, :, ::1], total=cython.double)
    @cython.locals(node=cython.int, edge=cython.int, rank=cython.int, slot=cython.int, each=cython.int)
    def best_paths(self, count: int) -> list[bytes]:
        """The tags of the `count` cheapest paths, the cheapest first."""
        costs = _arrays(1, (self.nodes, count), float, 1e300)[0]
        steps = _arrays(1, (self.nodes, count, 2), np.int32)[0]
        costs[0, 0] = 0.0
        for edge in range(self.edges):
            node = self._target[edge]
            for rank in range(count):
                total = costs[self._source[edge], rank] + self._edge_cost[edge]
                if total >= costs[node, count - 1]:
                    break
                slot = count - 1
                while slot and costs[node, slot - 1] > total:
                    costs[node, slot] = costs[node, slot - 1]
                    steps[node, slot, 0], steps[node, slot, 1] = steps[node, slot - 1, 0], steps[node, slot - 1, 1]
                    slot -= 1
                costs[node, slot], steps[node, slot, 0], steps[node, slot, 1] = total, edge, rank
        paths = []
        for each in range(count):
            node, rank, tags = self.nodes - 1, each, bytearray()
            if costs[node, rank] >= 1e300:
                break
            while node:
                edge, rank = steps[node, rank, 0], steps[node, rank, 1]
                if self._place[edge] >= 0:
                    tags.append(self._tag[edge])
                node = self._source[edge]
            paths.append(bytes(tags[::-1]))
        return paths
