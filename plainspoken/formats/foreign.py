"""Notice text with a structure that we do not read, where a removal could take a tag, a key or a code."""

from __future__ import annotations

import re
from collections.abc import Sequence

from plainspoken.formats.signatures import HEAD, first_lines, xml_root

_OPENINGS = {
    "a CHAT transcript": r"@(?:UTF8|Begin|Font:|PID:|Window:|Languages:\t|Participants:\t)",
    "YAML": r"%YAML ",
    "LaTeX": r"\\(?:documentclass|begin)[\[{]",
    "SCC captions": r"Scenarist_SCC",
    "SubViewer subtitles": r"\[INFORMATION\]",
    "a chronological TextGrid": r'"Praat chronological',
    "a Python value": r"""\[?\s*(?:\{\s*'[^'\n]*'\s*:|[A-Z]\w+\(\w+=)""",
}
_LINES = {
    "a CHAT transcript": r"\*[A-Z\d]{1,7}:\t|%[a-z]{3,7}:\s|@[A-Z][\w ]*:\t|@(?:Begin|End)$",
    "RTTM": r"(?:SPEAKER|LEXEME|NON-LEX|SPKR-INFO|SEGMENT) +\S+ +\d+ +\S+ .*<NA>",
    "CoNLL": r"\d+(?:[-.]\d+)?(?:\t[^\t]*){9}$",
    "MicroDVD subtitles": r"\{\d+\}\{\d*\}|\[\d+\]\[\d+\]",
    "a gettext catalogue": r'msg(?:id|str|ctxt)\S* "',
    "JSON within other text": r'.*?"\w+" ?: ?["\d\[{]',
    "key-value lines": r"\s*(?:export )?[A-Za-z_][\w.\[\]-]*(?:=|\s+= )",
}
"""What most lines of such a file look like."""
_BY_NAME = {".yaml": "YAML", ".yml": "YAML", ".toml": "TOML", ".ini": "key-value lines", ".cha": "a CHAT transcript"}
_SECTION = r"\[+[\w. -]+\]+\s*$"
_HTML_BLOCKS = frozenset(
    {"html", "head", "body", "div", "p", "table", "ul", "ol", "dl", "section", "article", "h1", "h2"}
)
_INLINE = frozenset({"b", "i", "u", "em", "strong", "font", "span", "v", "c"})
_FRONT_MATTER = r"(?s)---\r?\n.*?\n---[ \t]*\r?\n"
_KEY = r"(?P<indent>\s*(?:- +)?)(?P<key>[A-Za-z_][\w.-]*):(?: +(?P<value>.*?))?\s*$"
_DATA = r"""[-+]?\d[\d.:,TZ+-]*|true|false|null|[|>][-+]?|\[[^\[\]]*,.*\]|\{.*:.*\}|\S+[_/]\S+|\w+\.\w{2,4}"""
_TEXT_KEY = r"text|transcript|utterance|sentence|content"
_MOST = 0.6


def _markup(head: str) -> str | None:
    """A line may begin with `<unk>` or `<Anna>`. A document is declared, or lies within its first tag."""
    root, text = xml_root(head), head.strip()
    if not root:
        return None
    is_declared = text[:9].lower().startswith(("<?xml", "<!doctype"))
    closers = [found.end() for found in re.finditer(rf"</(?:[\w-]+:)?{re.escape(root)}\s*>", text)]
    if root.lower() in _HTML_BLOCKS and (is_declared or closers or root.lower() == "html"):
        return "HTML"
    has_attributes = root.lower() not in ("font", "span") and re.match(r"""<[^<>]*\s[\w:-]+=["']""", text)
    is_enclosed = closers == [len(text)] or (
        not closers and len(head) > HEAD and text.count("</") > text.count("\n") / 4
    )
    is_nested = re.match(r"<[^<>]*>\s*<", text) and root.lower() not in _INLINE
    return f"XML (<{root}>)" if is_declared or has_attributes or (is_enclosed and is_nested) else None


def _keys_and_values(lines: Sequence[str]) -> str | None:
    """`anna: yes` is a dialogue. Keys differ from speakers in that they nest, or always have data for a value."""
    entries = [entry for line in lines if (entry := re.match(_KEY, line)) and entry["key"][0].islower()]
    others = [line for line in lines if line[0] not in " -" and not (line[0].islower() and re.match(_KEY, line))]
    if len(entries) < max(2, len(others) * 4):
        return None
    values: dict[str, list[str]] = {}
    for entry in entries:
        values.setdefault(entry["key"], []).append(entry["value"] or "")
    has_list = re.search(r"(?m)^[a-z]\w*: *\n +- ", "\n".join(lines)) and any(entry["value"] for entry in entries)
    may_nest = any("-" in entry["indent"] or not entry["value"] for entry in entries)
    if has_list or (may_nest and len({entry["indent"] for entry in entries}) > 1):
        return "YAML"
    data = [len(own) for own in values.values() if all(re.fullmatch(_DATA, value) for value in own)]
    # Two speakers may take turns with a word and a number, and a date may stand above them.
    is_record = any(re.fullmatch(_TEXT_KEY, key) for key in values) or (len(values) > 2 and sum(data) > 2)
    return "key-value lines" if is_record and sum(data) * 4 >= len(entries) else None


def foreign_structure(head: str, extension: str) -> str | None:
    """What a file seems to be, or None if it may be running text."""
    start = head.lstrip()
    if not start or extension in _BY_NAME:
        return _BY_NAME.get(extension) if start else None
    if kind := _markup(head) or next((kind for kind, rule in _OPENINGS.items() if re.match(rule, start)), None):
        return kind
    front_matter = re.match(_FRONT_MATTER, head[:HEAD]) if head.startswith("---") else None
    lines = first_lines(head[front_matter.end() :] if front_matter else head, ("#", ";", "---"))
    lines = [line for line in lines[:200] if not re.match(_SECTION, line)]
    if len(lines) < 2:
        return "key-value lines" if lines and len(re.findall(r"(?:^|\s)[a-z_]+=\S", lines[0])) > 2 else None
    for kind, rule in _LINES.items():
        matching = [line for line in lines if re.match(rule, line)]
        # Short lines of settings may stand above a few long turns.
        if len(matching) >= max(2, len(lines) * _MOST) and len("".join(matching)) * 2 >= len("".join(lines)):
            return kind
    return _keys_and_values(lines)
