"""Utterances and disfluencies by speaker, after Figure 1 of Honal and Schultz (2005)."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from pathlib import PurePath

from plainspoken.core.errors import InputError
from plainspoken.reports.findings import printable
from plainspoken.reports.stats import Tally

_MOST_NAMED = 60
_LONGEST_NAME = 30
_HAN_FONTS = ("Noto Sans CJK SC", "PingFang SC", "Microsoft YaHei", "WenQuanYi Zen Hei")


def figure(tallies: Sequence[Tally], image_format: str) -> bytes:
    """Speakers are in order of disfluencies per utterance, so those past the usual threshold of 1 stand together."""
    try:
        from matplotlib import font_manager, rc_context
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("--figure needs matplotlib; install Plainspoken with its `plot` extra") from None

    ordered = sorted(tallies, key=lambda found: found.kinds.total() / found.utterances)
    has_files = len({found.file for found in ordered}) > 1
    names = [f"{PurePath(found.file).stem} " * has_files + found.speaker for found in ordered]
    installed = set(font_manager.get_font_names())
    fonts = ["DejaVu Sans", *(font for font in _HAN_FONTS if font in installed), "sans-serif"]
    settings = {"font.family": fonts, "text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "plainspoken"}
    buffer = io.BytesIO()
    with rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        drawing = Figure(figsize=(min(16, max(6, len(ordered) * 0.3)), 4), layout="constrained")
        axes, places = drawing.subplots(), range(len(ordered))
        axes.bar([x - 0.2 for x in places], [found.utterances for found in ordered], 0.4, label="utterances")
        axes.bar([x + 0.2 for x in places], [found.kinds.total() for found in ordered], 0.4, label="disfluencies")
        if len(ordered) <= _MOST_NAMED:
            axes.set_xticks(places, [printable(name[-_LONGEST_NAME:]) for name in names], rotation=45, ha="right")
        axes.set(xlabel="speaker, by disfluencies per utterance", ylabel="count")
        axes.legend()
        drawing.savefig(buffer, format=image_format, dpi=150, metadata={"Date": None} if image_format == "svg" else {})
    return buffer.getvalue()
