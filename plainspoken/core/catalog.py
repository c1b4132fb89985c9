"""Which engines and bundled models there are, and which of them a name or folder means."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from plainspoken.core.errors import LanguageError, ModelError, OptionError
from plainspoken.core.store import MANIFEST, RESOURCES, WORDS_FILE, Model, open_model

ENGINES = ("encoder", "hybrid", "channel", "beam", "m3n", "crf-ilp", "crf")
"""The default for a bundled model is the first of these that it has."""


def check_engine(engine: str | None) -> None:
    if engine is not None and engine not in ENGINES:
        raise OptionError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")


@cache
def bundled_models() -> dict[str, list[Path]]:
    """Each bundled name (`en`, `en-open`) with its folders, `resources/NAME/ENGINE/`."""
    found: dict[str, list[Path]] = {}
    for manifest in sorted(RESOURCES.glob(f"[!_]*/[!.]*/{MANIFEST}")):
        found.setdefault(manifest.parent.parent.name, []).append(manifest.parent)
    return found


def find_model(model: str | Path | None, language: str | None, engine: str | None) -> tuple[Model, str]:
    """The model for a name or folder (or else the language's bundled one), and the engine to run it with."""
    check_engine(engine)
    bundled = bundled_models()
    name = language if model is None else model
    if isinstance(name, str) and name in bundled:
        candidates = [open_model(folder) for folder in bundled[name]]
        offered = [each for each in ENGINES if any(each in candidate.engines for candidate in candidates)]
    elif model is None:
        raise LanguageError(f"no model for language {language!r}; train one and give it with --model")
    else:
        candidates = [open_model(Path(model))]
        offered = candidates[0].engines
    engine = engine or offered[0]
    if engine not in offered or engine not in ENGINES:
        raise ModelError(f"{name}: cannot run engine {engine}; this model is for {', '.join(offered)}")
    # A folder named after the engine wins over one that merely contains its parts.
    found = min((each for each in candidates if engine in each.engines), key=lambda each: each.engines.index(engine))
    if language is not None and language != found.language:
        raise ModelError(f"{name}: is a model for {found.language}, not {language}; change --lang or --model")
    return found, engine


@cache
def bundled_vocabulary(language: str) -> dict[str, int]:
    """The rank by frequency of each word, from whichever of a language's bundled models has a list of words."""
    models = map(open_model, bundled_models()[language])
    words = next((model.files[WORDS_FILE] for model in models if WORDS_FILE in model.files), b"").decode().split()
    return dict(zip(reversed(words), range(len(words), 0, -1), strict=True))
