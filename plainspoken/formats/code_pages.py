"""Tell apart the encodings that files do not declare, by how much each reading looks like writing.

General detectors need a few sentences. Among our few candidates one short line is usually enough.
"""

from __future__ import annotations

import codecs
import re

from plainspoken.core.errors import InputError

_WESTERN_SIGNS = "‘’‚“”„–—…«»‹›•€£¥§°©®™±×·½¼¾²³µ´¡¿\xa0\xad"
_WESTERN_LETTERS = "äöüßÄÖÜéèêëàâáãåæçíìîïñóòôõøœúùûÉÈÊÀÂÁÇÍÑÓÚÅØ"
_FREQUENT_HAN = "的一是不了我你他她在有人好就也都要去会會说說这這那个個们們来來对對吗嗎吧呢啊呃嗯，。？！："
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_SAMPLE_RUNS = 400
_LEAST_SCORE = 0.7
_LEAST_LEAD = 0.1


def _read(sample: bytes, encoding: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeDecodeError:
        return None


def _western(run: str, neighbours: str) -> float:
    letters = [character for character in run if character not in _WESTERN_SIGNS]
    in_word = any(map(str.isalpha, neighbours)) or run == "à"
    return len(run) * (not letters or (in_word and len(letters) <= 3 and set(letters) <= set(_WESTERN_LETTERS)))


def _commonness(character: str) -> float:
    """Both standards put their everyday characters in a first level."""
    if character in _FREQUENT_HAN:
        return 1.5
    simplified, traditional = character.encode("gb2312", "ignore"), character.encode("big5", "ignore")
    is_punctuation = character in "、；“”‘’（）《》「」『』【】…—～·\u3000" or "！" <= character <= "ｚ"
    return float(is_punctuation or b"\xb0" <= simplified < b"\xd8" or b"\xa4" <= traditional < b"\xc6\x7f")


def _chinese(run: str, neighbours: str) -> float:
    if set(run) <= set(_WESTERN_LETTERS):
        return _western(run, neighbours)
    is_stray = len(run) == 1 and (run not in _FREQUENT_HAN or any(map(str.isalpha, neighbours)))
    return sum(map(_commonness, run)) * (0.5 if is_stray else 1)


def _score(sample: bytes, encoding: str) -> float:
    text = _read(sample, encoding) or ""
    judge = _western if encoding == "cp1252" else _chinese
    points, size = 0.0, 0
    for _, run in zip(range(_SAMPLE_RUNS), _BEYOND_ASCII.finditer(text), strict=False):
        points += judge(run[0][:200], text[run.start() - 1 : run.start()] + text[run.end() : run.end() + 1])
        size += len(run[0][:200])
    return points / size if size else 0.0


def code_page(sample: bytes, first_line: int) -> str:
    """The encoding of bytes that are not UTF-8."""
    scores = sorted((_score(sample, name), name) for name in ("cp1252", "gb18030", "cp950", "utf-16-le", "utf-16-be"))
    (second_score, second), (best_score, best) = scores[-2:]
    if best_score >= _LEAST_SCORE and best_score - second_score >= _LEAST_LEAD:
        return best
    if best_score >= _LEAST_SCORE:
        cause = f"could be {best} or {second}"
    else:
        from charset_normalizer import from_bytes

        guess = from_bytes(sample).best()
        cause = "is not clearly Windows-1252, GB18030 or Big5" + (f" (perhaps {guess.encoding})" if guess else "")
    ascii_start = re.split(rb"[\x80-\xff]", sample, maxsplit=1)[0]
    line = first_line + ascii_start.count(b"\n")
    raise InputError(f"line {line}: the text is not UTF-8 and {cause}; name its encoding with --encoding")


def unmarked_wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 without a byte-order mark, or None if the zero bytes have another cause."""

    def score(encoding: str) -> float:
        text = (_read(sample, encoding) or "")[:2000]
        return sum("\t" <= sign <= "ÿ" or min(1, _commonness(sign)) for sign in text) / max(1, len(text))

    best = max(("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"), key=score)
    return best if score(best) >= 0.9 else None
