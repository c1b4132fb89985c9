"""Training a network needs PyTorch, which a plain install lacks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from plainspoken.core.errors import OptionError


@contextmanager
def needing_torch(engine: str) -> Iterator[None]:
    """Around the imports that need it."""
    try:
        yield
    except ModuleNotFoundError as error:
        cure = "install Plainspoken with its `train` extra, or give --engine channel"
        raise OptionError(f"training the {engine} engine needs PyTorch; {cure}") from error
