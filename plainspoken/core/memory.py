"""Tell when memory has run out, which each library reports in its own way."""

from __future__ import annotations

import errno
import re

OUT_OF_MEMORY = "out of memory; split the input or its longest line, or allow the command more memory"

_AS_LIBRARIES_SAY_IT = re.compile(
    r"(?i)bad.alloc|(cannot|can't|failed to) allocate|out of memory|failed to map segment|can't start new thread"
)


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether this error, or one that led to it, is for lack of memory."""
    while error:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        is_native = isinstance(error, RuntimeError | ImportError) or type(error).__module__.startswith("onnxruntime")
        if is_native and _AS_LIBRARIES_SAY_IT.search(str(error)):
            return True
        error = error.__cause__
    return False
