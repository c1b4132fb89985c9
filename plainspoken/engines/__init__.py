"""Private: the engines, each loaded by its name."""

from __future__ import annotations

import importlib
import zipfile
from functools import lru_cache
from pathlib import Path
from types import ModuleType

from plainspoken.core.catalog import check_engine
from plainspoken.core.engine import Engine, EngineOptions
from plainspoken.core.errors import ModelError, OptionError
from plainspoken.core.store import MANIFEST, Model, open_model


def _module(engine: str) -> ModuleType:
    check_engine(engine)
    return importlib.import_module(f"{__name__}.{engine.replace('-', '_')}")


def load_engine(model: Model, engine: str, options: EngineOptions | None = None) -> Engine:
    module = _module(engine)
    try:
        return module.load(model, options or EngineOptions())
    except OptionError:
        raise
    except (KeyError, TypeError, ValueError, IndexError, zipfile.BadZipFile) as error:
        raise ModelError(f"{model.folder}: damaged model ({error!r}); copy or train it again") from error


@lru_cache(maxsize=8)
def _loaded(folder: Path, engine: str, options: EngineOptions, *versions: object) -> Engine:
    return load_engine(open_model(folder), engine, options)


def shared_engine(model: Model, engine: str, options: EngineOptions) -> Engine:
    """An engine loaded once a process, and anew when its files have been replaced."""
    assert model.folder
    files = [path.stat() for path in (model.folder / MANIFEST, options.lm) if path and path.exists()]
    return _loaded(model.folder, engine, options, *[(file.st_ino, file.st_mtime_ns) for file in files])
