"""Private: the engines, found by name, and the models that they run from."""

from __future__ import annotations

import importlib
import zipfile
from pathlib import Path
from types import ModuleType

from plainspoken._errors import LanguageError, ModelError, OptionError
from plainspoken._store import MANIFEST, Model, open_model
from plainspoken.engines.base import Engine, EngineOptions, TrainingJob

ENGINES = ("hybrid", "channel", "beam", "m3n", "crf-ilp", "crf")
"""The default for a bundled model is the first of these that it has."""

RESOURCES = Path(__file__).parent.parent / "resources"


def _module(engine: str) -> ModuleType:
    if engine not in ENGINES:
        raise OptionError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
    return importlib.import_module(f"{__name__}.{engine.replace('-', '_')}")


def bundled_models() -> dict[str, list[Path]]:
    """Each bundled name (`en`, `en-open`) with its folders, `resources/NAME/ENGINE/`."""
    found: dict[str, list[Path]] = {}
    for manifest in sorted(RESOURCES.glob(f"*/[!.]*/{MANIFEST}")):
        found.setdefault(manifest.parent.parent.name, []).append(manifest.parent)
    return found


def find_model(model: str | Path | None, language: str | None, engine: str | None) -> tuple[Model, str]:
    """The model for a name or folder (or else the language's bundled one), and the engine to run it with."""
    if engine is not None and engine not in ENGINES:
        raise OptionError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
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


def load_engine(model: Model, engine: str, options: EngineOptions | None = None) -> Engine:
    module = _module(engine)
    try:
        return module.load(model, options or EngineOptions())
    except OptionError:
        raise
    except (KeyError, TypeError, ValueError, IndexError, zipfile.BadZipFile) as error:
        raise ModelError(f"{model.folder}: damaged model ({error!r}); copy or train it again") from error


def train_engine(engine: str, job: TrainingJob) -> Model:
    return _module(engine).train(job)
