"""The seven states that an outside scorer gives costs for. An E region is a whole run of words labelled E."""

from __future__ import annotations

import re

TAGS = ("O", "F", "D", "E-single", "E-begin", "E-inside", "E-end")
_TO_LABELS = bytes.maketrans(bytes(range(len(TAGS))), b"OFDEEEE")
_FROM_LABELS = bytes.maketrans(b"OFDE", bytes(range(4)))
_LONG_REGION = re.compile(b"EE+")


def to_labels(tags: bytes) -> str:
    return tags.translate(_TO_LABELS).decode()


def to_tags(labels: str) -> bytes:
    marked = _LONG_REGION.sub(lambda run: b"\4" + b"\5" * (len(run[0]) - 2) + b"\6", labels.encode())
    return marked.translate(_FROM_LABELS)
