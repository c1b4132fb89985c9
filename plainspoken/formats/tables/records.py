"""What tables and JSON Lines share: which field is the text, and when one record continues another."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.formats.base import MILLISECONDS, Document, seconds
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Speech, Turns
from plainspoken.formats.text.lines import NO_LEAD, lead_of
from plainspoken.formats.text.plain import Prose, inline_slot
from plainspoken.formats.text.wrapping import continues

_ROLES = {
    "text": "text transcript transcription utterance sentence speech content caption dialogue message transkript "
    "äußerung äusserung aussage inhalt 文本 内容 內容 文字 转写 轉寫 发言内容 發言內容",
    "speaker": "speaker speakerid speakername speakerlabel spk participant name who role sprecher sprecherin person "
    "说话人 說話人 发言人 發言人",
    "start": "start starttime begin startms starts from beginn anfang startzeit 开始 開始 开始时间 開始時間",
    "end": "end endtime stop endms ends to ende endzeit 结束 結束 结束时间 結束時間",
    "recording": "file filename audio audiofilepath path recording recordingid conversation conversationid call callid",
    "language": "language lang languagecode sprache 语言 語言",
}
_RANKS = {name: (role, rank) for role, names in _ROLES.items() for rank, name in enumerate(names.split())}
_SHOWN_NAMES = 12
_PACE_SAMPLE = 50
_SLOWEST_PACE = 5


@lru_cache(maxsize=1024)
def plain_name(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).lower())


def find_fields(names: Sequence[str], column: str | None) -> dict[str, int]:
    """The index of the field for each role that has one."""
    ranked = [(*_RANKS[plain], index) for index, name in enumerate(names) if (plain := plain_name(name[:50])) in _RANKS]
    fields = {role: index for role, _, index in sorted(ranked, reverse=True)}
    if column is not None:
        fields.pop("text", None)
        matches = [i for i, name in enumerate(names) if name == column]
        if matches := matches or [
            i for i, name in enumerate(names) if plain_name(name) == (plain_name(column) or None)
        ]:
            fields["text"] = matches[0]
    return fields


def no_text_field(line: int, names: Sequence[str], column: str | None) -> InputError:
    shown = ", ".join(repr(name[:30]) for name in names[:_SHOWN_NAMES]) or "none"
    missing = "no column is clearly the text" if column is None else f"there is no column {column!r}"
    return InputError(f"line {line}: {missing} (found: {shown}); choose one with --column")


def as_seconds(value: Any) -> float | None:
    """A time from a file, or None for anything that is not one."""
    try:
        is_text = isinstance(value, str)
        time = seconds(unicodedata.normalize("NFKC", value).removesuffix("s")) if is_text else float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return time if math.isfinite(time) else None


def as_name(value: Any) -> str | None:
    return str(value).strip() or None if isinstance(value, str | int) else None


def time_unit(timed: Iterable[tuple[str, float | None, float | None]], slowest_pace: float) -> float:
    """How many of a file's units make a second, from its first texts with their starts and ends.

    Whisper's TSV, for one, counts milliseconds without saying so. Nobody takes `slowest_pace` seconds over each letter.
    """
    paces = sorted(
        (end - start) / max(1, len(text))
        for text, start, end in islice(timed, _PACE_SAMPLE)
        if start is not None and end is not None
    )
    return MILLISECONDS if paces and paces[len(paces) // 2] > slowest_pace else 1


class Records(Document):
    """A part of a table or of JSON Lines, where each record may name its own language."""

    def __init__(self, source: str, first_line: int) -> None:
        super().__init__(source, first_line)
        self._languages: dict[Slot | None, str | None] = {}

    def records(self) -> list[tuple[Slot, Mapping[str, Any]]]:
        """Each text cell, with its record's other fields by role."""
        raise NotImplementedError

    def parse(self) -> list[Speech]:
        records = self.records()
        self._languages = {cell: as_name(fields["language"]) for cell, fields in records if "language" in fields}
        return _speeches(records)

    def language_of(self, speech: Speech) -> str | None:
        return self._languages.get(speech.slots[0].outer) if speech.slots else None


def _speeches(records: Sequence[tuple[Slot, Mapping[str, Any]]]) -> list[Speech]:
    """Records are unrelated unless their times, or a speaker and an unfinished sentence, say otherwise."""
    timed = ((cell.text, as_seconds(fields.get("start")), as_seconds(fields.get("end"))) for cell, fields in records)
    turns, unit = Turns(), time_unit(timed, _SLOWEST_PACE)
    last_text, last_recording, last_start = "", None, None
    for cell, fields in records:
        start, end = (
            None if (time := as_seconds(fields.get(role))) is None else time / unit for role in ("start", "end")
        )
        speaker, text = as_name(fields.get("speaker")), cell.text
        if start is None or end is None or last_start is None:
            fresh = not (speaker and last_text and continues(last_text, text))
        else:
            fresh = start <= last_start
        fresh = fresh or fields.get("recording") != last_recording
        last_text, last_recording, last_start = text, fields.get("recording"), start
        if "\n" not in text and "\r" not in text and lead_of(text) is NO_LEAD:
            turns.add(inline_slot(text.rstrip(), 0, cell), speaker, start, end, fresh)
            continue
        inner = Prose(text, cell).speeches()
        for speech in inner:
            name = speech.passage.speaker or speaker
            fresh = fresh or len(inner) > 1
            for slot in speech.slots:
                is_whole = len(inner) == len(speech.slots) == 1
                turns.add(slot, name, *((start, end) if is_whole else (None, None)), fresh)
                fresh = False
    return turns.speeches()
