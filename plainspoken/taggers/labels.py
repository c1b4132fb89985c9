"""The labels that the taggers share, as letters and as the numbers of a path."""

from __future__ import annotations

import numpy as np

from plainspoken.taggers.chain import Path

LABELS = "OFE"
FLUENT, FILLER, EDIT = range(3)

TAGS = ("O", "BE", "IE", "IP", "BE-IP")
"""Georgila's labels: outside a reparandum, its beginning, inside it, its interruption point, or all of it."""
OUTSIDE, BE, IE, IP, BE_IP = range(5)


def to_path(labels: str) -> Path:
    return np.frombuffer(labels.translate(str.maketrans("OFDE", "\0\1\1\2")).encode(), np.uint8).copy()


def to_labels(path: Path) -> str:
    return np.frombuffer(LABELS.encode(), np.uint8)[path].tobytes().decode()
