"""Tell which language a transcript is in, or that it is none of ours."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from functools import cache
from typing import Any

from plainspoken.core.errors import LanguageError
from plainspoken.core.store import RESOURCES
from plainspoken.text import han

_SAMPLE = 6000
_WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)?")
_NOT_SPEECH = re.compile(r"\S*(?:://|@)[!-~]*|`[^`]*`|\[[^\]]*\]")
_ALIASES = {
    "eng": "en",
    "deu": "de",
    "ger": "de",
    "deutsch": "de",
    "cmn": "zh",
    "zho": "zh",
    "chi": "zh",
    "chinese": "zh",
}


@cache
def _languages() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "languages.toml").read_text("utf-8")) | {"zh": {"name": "Mandarin"}}


def language_code(name: str) -> str:
    """`en` for `en-US`, `EN_gb` or `English`."""
    name = re.split("[-_]", name.strip().lower())[0]
    named = (code for code, entry in _languages().items() if entry.get("name", "").lower() == name)
    return _ALIASES.get(name) or next(named, name)


def language_name(code: str) -> str:
    return _languages().get(code, {}).get("name", f"language {code!r}")


def refusal(name: str) -> LanguageError:
    return LanguageError(
        f"the text is in {name}, for which there is no model; give --lang if that is wrong, or --model"
    )


def _sample(texts: Iterable[str]) -> str:
    sample = ""
    for text in texts:
        sample += text[:_SAMPLE] + " "
        if len(sample) > _SAMPLE:
            break
    sample = " ".join(_NOT_SPEECH.sub(" ", word) if len(word) < 300 else word for word in sample.split())
    return unicodedata.normalize("NFKC", sample).lower().replace("’", "'")


def _by_script(sample: str, words: list[str]) -> str | None:
    scripts = Counter(
        unicodedata.name(letter, "?").split()[0] for letter in sample if letter > "\u036f" and letter.isalpha()
    )
    latin = sum(1 for _ in re.finditer("[a-z]+", sample))
    characters = scripts.pop("CJK", 0)
    if scripts and scripts.total() > max(characters / 5, 2 * latin):
        raise refusal(_languages()["scripts"].get(scripts.most_common(1)[0][0], "a script other than Latin or Han"))
    # Mandarin speakers use English terms freely; English speakers quote only a name or two.
    return "zh" if characters and (characters > latin * 0.6 or all(map(han.is_han, words))) else None


def detect(texts: Iterable[str], offered: Collection[str], vocabulary: Callable[[str], Collection[str]]) -> str | None:
    """The code of one of the `offered` languages, or None if there is no word to tell by.

    The commonest words decide. Where they are too few, the languages' whole vocabularies do.
    """
    sample = _sample(texts)
    words = _WORD.findall(sample)
    if not words:
        return None
    if not sample.isascii() and (language := _by_script(sample, words)):
        return language
    counts = Counter(words)
    hits = Counter(
        {
            code: sum(counts[word] for word in entry["words"].split())
            for code, entry in _languages().items()
            if "words" in entry
        }
    )
    (best, most), (_, runner_up) = hits.most_common(2)
    if best in offered and most >= max(2, len(words) / 4, 2 * runner_up):
        return best
    known = {code: sum(word.casefold() in vocabulary(code) for word in words) for code in hits if code in offered}
    ours = max(known, key=lambda code: known[code] + hits[code])
    share = known[ours] / len(words)
    if best not in offered and most > max(1, hits[ours]) and share < 0.8:
        raise refusal(language_name(best))
    if len(counts) >= 8 and share < 0.3:
        raise refusal("an unknown language")
    return ours
