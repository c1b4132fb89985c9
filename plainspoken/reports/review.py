"""`--to html`: one self-contained page on which removals can be restored."""

from __future__ import annotations

import base64
import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePath
from typing import Any

from plainspoken.core.results import KINDS, Edit, Removal
from plainspoken.formats.cleaned import Cleaned
from plainspoken.policy.mending import apply_edits
from plainspoken.reports.findings import located

_PAGE = Path(__file__).parent
_MENDING_REACH = 4
"""How far from a removal its mended comma or capital may be, in characters."""


def _groups(edits: Sequence[Edit], removals: Sequence[Removal]) -> list[tuple[int, int, list[Edit], list[Removal]]]:
    """Removals that touch, with the edits that carry them out and mend the text around them."""
    groups: list[tuple[int, int, list[Edit], list[Removal]]] = []
    changes: list[Edit | Removal] = [*edits, *removals]
    for change in sorted(changes, key=lambda change: change[:2]):
        if not groups or change.start > groups[-1][1] + _MENDING_REACH:
            groups.append((change.start, change.end, [], []))
        start, end, own_edits, own_removals = groups[-1]
        groups[-1] = (start, max(end, change.end), own_edits, own_removals)
        if isinstance(change, Edit):
            own_edits.append(change)
        else:
            own_removals.append(change)
    return groups


def _pieces(text: str, edits: Sequence[Edit], removals: Sequence[Removal]) -> list[Any]:
    """Unchanged strings, and objects for the page to lay out, with offsets relative to their own text."""
    pieces: list[Any] = []
    at = 0
    for start, end, own_edits, own_removals in _groups(edits, removals):
        shifted = [Edit(low - start, high - start, new) for low, high, new in own_edits]
        pieces.append(text[at:start])
        if own_removals:
            marks = [[r.start - start, r.end - start, r.kind, round(float(r.confidence), 3)] for r in own_removals]
            pieces.append({"text": text[start:end], "edits": shifted, "removals": marks})
        else:
            pieces.append(apply_edits(text[start:end], shifted))
        at = end
    return [*pieces, text[at:]]


def _content(part: Cleaned) -> list[Any]:
    if part.document.is_prose:
        removals = [finding.removal._replace(start=start, end=end) for (start, end), finding in located(part)]
        return _pieces(part.document.source, part.patches, removals)
    pieces = []
    for speech, analysis in zip(part.document.speeches, part.analyses, strict=True):
        label = f"{speech.passage.speaker}: " if speech.passage.speaker else ""
        pieces += [label, *_pieces(analysis.original, analysis.edits, analysis.removals), "\n"]
    return pieces


def review_page(name: str, format: str, parts: Iterable[Cleaned]) -> bytes:
    pieces: list[Any] = []
    language = None
    for part in parts:
        pieces += filter(None, _content(part))
        language = part.language
    path = PurePath(name)
    download = f"{path.stem.strip('<>')}.reviewed.{'md' if format == 'markdown' else 'txt'}"
    data = {"name": path.name, "download": download, "language": language, "kinds": KINDS, "pieces": pieces}
    fillings = {kind: (_PAGE / f"page.{kind}").read_text("utf-8") for kind in ("css", "js")}
    for kind, code in list(fillings.items()):
        fillings[f"{kind}_hash"] = base64.b64encode(hashlib.sha256(code.encode()).digest()).decode()
    fillings["data"] = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    page = re.sub(r"\{\{(\w+)\}\}", lambda slot: fillings[slot[1]], (_PAGE / "page.html").read_text("utf-8"))
    return page.encode("utf-8", "backslashreplace")
