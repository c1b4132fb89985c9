"""Write decisions as the review page does, for reviewers that are simulated."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from plainspoken.reports.decisions import DecidedPassage, Origin


def _row(passage: DecidedPassage) -> dict[str, Any]:
    choices = {
        key: [{**each._asdict(), "text": passage.text[each.start : each.end]} for each in getattr(passage, key)]
        for key in ("removed", "restored")
    }
    reviewed = [{"start": start, "end": end} for start, end in passage.reviewed]
    return {**passage.fixed_fields(), **choices, "reviewed": reviewed}


def write_decisions(path: Path, origin: Origin, passages: Iterable[DecidedPassage]) -> Path:
    path.write_text(json.dumps({**origin.heading(), "passages": list(map(_row, passages))}), "utf-8")
    return path
