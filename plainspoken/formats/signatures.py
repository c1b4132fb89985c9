"""What the start of a file looks like in each format. The patterns that a reader needs too are named."""

from __future__ import annotations

import re

from plainspoken.formats.base import LINE
from plainspoken.formats.text.margins import margins_of

_CUE_TIME = r"-?(\d{1,4}(?: ?[:：] ?\d{1,3}){1,3}(?:[.,，] ?\d{1,9})?)"
CUE_TIMES = rf"{_CUE_TIME}[ \t]*(?:-{{2,3}} ?>|(?<=[,.]\d{{3}} )[-–—]>)[ \t]*{_CUE_TIME}"
_SBV_TIME = r"(\d{1,3}:\d\d:\d\d\.\d{1,3})"
SBV_TIMES = rf"{_SBV_TIME}, ?{_SBV_TIME}[ \t]*(?![^\r\n])"
LRC_TIME = r"\d{1,3}:\d\d(?::\d\d)?(?:\.\d{1,3})?"
LRC_HEADER = r"\[[A-Za-z#]{1,12}:[^\r\n]*\]"
NOSCRIBE_ANCHOR = r"""<a [^<>]{0,200}?(?:name|href)=["']#?ts_(\d{1,12})_(\d{1,12})"""
STM_FIELDS = (
    r"\s*(?P<recording>\S+)\s+(?P<channel>\S+)\s+(?P<speaker>\S+)\s+"
    r"(?P<start>-?\d*\.?\d+)\.?\s+(?P<end>\d*\.?\d+)\.?(?:\s+|$)"
)

_SRT = (
    r"[\s\ufeff]*(?:\d+[ \t]*[\r\n]{1,3}|(?=[\d:]+[,.]))"
    rf"{CUE_TIMES}(?: +(?:[XY]\d|\w+:)[^\r\n]*)?[ \t]*[\r\n]"
)
_JSON = r'\s*(?:\{\s*(?:"(?:[^"\\\n]|\\.)*"\s*:|\}\s*$)|\[\s*(?:\{\s*"|\[\s*[\[{]|\]\s*$))'
_JSON3 = r'\s*\{\s*"(?:wireMagic|pens|wsWinStyles|wpWinPositions|events"\s*:\s*\[\s*\{[^{}]*"(?:tStartMs|segs))"'
_CTM = r"\s*\S+\s+\S+\s+\d+(?:\.\d+)?\s+\d*\.\d+\s+\S+(?:\s+(?:[-+\d.e]+|NA)(?:\s+\S+){0,2})?\s*"
_ASS = r"(?i)\s*(?:;[^\r\n]*\s+)*\[(?:Script Info|V4\+? Styles|Events)\][ \t]*[\r\n]|\s*Dialogue: *[\w=]+,\d+:\d\d:\d\d"
_XML_ROOT = (
    r"(?s)\s*(?:<(?:\?.*?\?|!--.*?--|!(?i:DOCTYPE)(?:[^<>\[]|\[.*?\])*+)>\s*)*+<(?:[\w-]+:)?([^\W\d][\w.-]*)[\s>/]"
)
_XML_FORMATS = {"tt": "ttml", "timedtext": "srv3", "ANNOTATION_DOCUMENT": "eaf"}
_KALDI_ID = r"(?a)(?=\S*[\d_-])\w[\w.+#@-]{0,120}\w"
_CLEAR_KALDI_ID = r"(?=\S*\d)(?=\S*[A-Za-z_]|\d+-\d+-\d)"
_MARKDOWN = r"(?m)^(?:#{1,6} \S|```|\*\*[^*\n]{1,60}\*\*)"
HEAD = 1 << 14
"""The characters by which a file without a clear first line is judged."""


def first_lines(head: str, comments: tuple[str, ...] = ()) -> list[str]:
    """Those that are whole, and neither blank nor comments."""
    lines = [line for line in LINE.findall(head[:HEAD]) if line.strip() and not line.startswith(comments)]
    return lines[:-1] if len(head) > HEAD and len(lines) > 1 else lines


def xml_root(head: str) -> str | None:
    found = re.match(_XML_ROOT, head[:HEAD]) if head.lstrip()[:1] == "<" else None
    return found[1] if found else None


def announced(head: str) -> str | None:
    """The format of a file that says in its first lines what it is."""
    start = head.lstrip()
    if start.startswith("WEBVTT"):
        return "vtt"
    if ">" in start[:200] and re.match(_SRT, head):
        return "srt"
    if start[:1] in ("{", "[") and re.match(_JSON, head):
        return "json3" if re.match(_JSON3, head) else "json"
    if start[:1] in ("[", ";", "D") and re.match(_ASS, head):
        return "ass"
    if start.startswith(('File type = "ooTextFile', '"ooTextFile')):
        return "textgrid"
    if start[:1].isdigit() and re.match(SBV_TIMES, start):
        return "sbv"
    if root := xml_root(head):
        return _XML_FORMATS.get(root) or ("noscribe" if re.search(NOSCRIBE_ANCHOR, head) else None)
    return None


def is_json_lines(head: str) -> bool:
    return bool(re.match(r"\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{", head))


def is_ctm(head: str) -> bool:
    lines = first_lines(head, (";;", "#"))[:12]
    return bool(lines) and all(re.fullmatch(_CTM, line) for line in lines)


def is_stm(head: str) -> bool:
    lines = first_lines(head, (";",))[:12]
    segments = [found for line in lines if (found := re.match(STM_FIELDS, line))]
    # One sentence may have two numbers for its fourth and fifth words.
    is_sentence = len(lines) == 1 and ";;" not in head and "".join(lines[0].replace(",", "").split()[:3]).isalpha()
    return len(segments) == len(lines) and not is_sentence and any("." in s["start"] + s["end"] for s in segments)


def is_lrc(head: str) -> bool:
    if head.lstrip()[:1] != "[":
        return False
    timed = [line for line in first_lines(head, ("#",)) if not re.fullmatch(rf"{LRC_HEADER}\s*", line)]
    # A transcript may begin its lines with times too, but it has a space after them and no header.
    is_clear = re.match(rf"\s*{LRC_HEADER}\s", head) or any(
        re.match(r"\[\d+:\d\d[.:]\d+\](?:\S| <\d)", line) for line in timed
    )
    return bool(timed and is_clear) and all(re.match(rf"\[{LRC_TIME}\]", line) for line in timed)


def is_kaldi(head: str, is_so_named: bool) -> bool:
    """Every line has an id of its own, and nothing else but speech."""
    rows = [line.split(maxsplit=1) for line in first_lines(head)]
    ids, texts = [row[0] for row in rows], [row[1] for row in rows if len(row) > 1]
    if not texts or len(set(ids)) < len(ids) or not all(re.fullmatch(_KALDI_ID, each) for each in ids):
        return False
    has_company = len(ids) > 1 or len(re.findall(r"\d+", ids[0])) > 1
    is_clear = is_so_named or (has_company and all(re.match(_CLEAR_KALDI_ID, each) for each in ids))
    return is_clear and not any(margins_of("\n".join(texts)) or ())


def is_court(head: str) -> bool:
    if len(re.findall(r"(?<![^\r\n])[ \t\f\xa0·]*\d", head[:HEAD])) < 3:
        return False
    from plainspoken.formats.text.court import looks_like_court

    return looks_like_court(head)


def is_markdown(head: str) -> bool:
    return bool(re.search(_MARKDOWN, head[:HEAD]))
