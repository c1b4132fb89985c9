"""The options that several commands share, and the settings file that can stand in for them."""

from __future__ import annotations

import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from plainspoken import Cleaner, InputError, OptionError
from plainspoken.core.catalog import ENGINES, bundled_models
from plainspoken.core.results import KINDS, LEVELS
from plainspoken.pipeline.cleaner import pipeline_of
from plainspoken.pipeline.pipeline import Pipeline

_Command = TypeVar("_Command", bound=Callable[..., Any])
_SETTINGS: dict[str, tuple[type | tuple[type, ...], str]] = {
    **dict.fromkeys(("lang", "level", "engine", "model", "lm", "cluster"), (str, "a string")),
    **dict.fromkeys(("keep", "protect", "fillers"), (list, "a list of strings")),
    "min_confidence": ((int, float), "a number"),
}


def together(*options: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def decorate(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


engine_option = click.option("--engine", type=click.Choice(ENGINES), help="The default is the best that the model has.")
model_options = together(
    click.option("--lang", metavar="auto|en|de|zh", help="The language; or that of --model.  [default: auto]"),
    engine_option,
    click.option("--model", metavar="NAME_OR_DIR", help="A bundled model, such as en-open, or a trained one."),
    click.option("--lm", metavar="FILE", help="Your own ARPA or KenLM language model."),
    click.option("--cluster", metavar="NAME", help="A speaker cluster to use in place of the inferred one."),
)
cleaner_options = together(
    model_options,
    click.option("--level", type=click.Choice(LEVELS), help="How much to remove.  [default: standard]"),
    click.option("--keep", multiple=True, metavar="KIND", help=f"Leave this kind in: {', '.join(KINDS)}. Repeatable."),
    click.option("--min-confidence", type=click.FloatRange(0, 1), help="Leave in whatever is less certain."),
    click.option("--protect", multiple=True, metavar="PHRASE", help="Never touch this phrase. Repeatable."),
    click.option("--filler", "fillers", multiple=True, metavar="PHRASE", help="Always remove this phrase. Repeatable."),
    click.option("--config", type=click.Path(path_type=Path), metavar="FILE", help="A TOML file with these settings."),
)


def _read_settings(path: Path) -> dict[str, Any]:
    try:
        table = tomllib.loads(path.read_text("utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; check the path after --config") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML in UTF-8 ({error}); mend that place") from error
    settings = {key.replace("-", "_"): value for key, value in table.items()}
    for key, value in settings.items():
        if key not in _SETTINGS:
            raise InputError(f"{path}: unknown setting {key!r}; the settings are {', '.join(_SETTINGS)}")
        wanted, description = _SETTINGS[key]
        if not isinstance(value, wanted) or (
            isinstance(value, list) and not all(isinstance(each, str) for each in value)
        ):
            raise InputError(f"{path}: {key} must be {description}")
    for key in ("model", "lm"):
        if key in settings and settings[key] not in bundled_models():
            settings[key] = path.parent / settings[key]
    return settings


def make_pipeline(config: Path | None = None, **flags: Any) -> Pipeline:
    """Flags win over the settings file, and lists add up."""
    settings = _read_settings(config) if config else {}
    for key, value in flags.items():
        if isinstance(value, tuple | list):
            given = [kind for each in value for kind in each.split(",")] if key == "keep" else value
            settings[key] = [*settings.get(key, ()), *given]
        elif value is not None:
            settings[key] = value
    try:
        return pipeline_of(Cleaner(**settings))
    except OptionError as error:
        raise OptionError(f"{config}, or a flag: {error}") if config else error from None
