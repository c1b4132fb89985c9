"""The `plainspoken` command: finds the subcommand, and turns every failure into one line and an exit status."""

from __future__ import annotations

import gc
import importlib
import os
import signal
import sys
import warnings

import click

from plainspoken import OptionError, PlainspokenError, PlainspokenWarning, __version__
from plainspoken.cli.streams import abandon, prepare_streams, tell
from plainspoken.core.memory import OUT_OF_MEMORY, is_out_of_memory

_COMMANDS = {
    "clean": "Remove the disfluencies from transcripts.",
    "stats": "Count disfluencies by speaker and kind.",
    "label": "Label each word of JSON Lines.",
    "explain": "Show why each word of a sentence stays or goes.",
    "train": "Train a model, or adapt a bundled one.",
    "evaluate": "Score a model on an annotated corpus.",
    "convert": "Write a published corpus in the native format.",
    "align": "Carry labels onto recognizer output.",
    "perplexity": "Score text with the disfluency-aware language model.",
    "rescore": "Rerank a recognizer's n-best lists.",
    "info": "Show the models, their data and licences.",
}


class _LazyGroup(click.Group):
    """Imports a subcommand's module only to run it."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return importlib.import_module(f"plainspoken.cli.{cmd_name}").command if cmd_name in _COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="plainspoken")
def plainspoken() -> None:
    """Remove fillers, repetitions, corrections and false starts from transcripts. Only deletes; runs offline."""


def _fail(message: str, status: int) -> int:
    tell(message)
    return status


def _show_warning(message: Warning | str, *_where: object, **_more: object) -> None:
    tell(f"warning: {message}")


def _dispatch(arguments: list[str] | None) -> int:
    try:
        with warnings.catch_warnings(action="always", category=PlainspokenWarning):
            warnings.showwarning = _show_warning
            return plainspoken.main(arguments, prog_name="plainspoken", standalone_mode=False)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
    # Only here is the memory free again that the error's frames held.
    return _fail(OUT_OF_MEMORY, 1)


def run(arguments: list[str] | None = None) -> int:
    status = 0
    try:
        status = _dispatch(arguments)
        sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.UsageError as error:
        return _fail(
            f"{error.format_message()} See `{error.ctx.command_path if error.ctx else 'plainspoken'} --help`.", 2
        )
    except click.ClickException as error:
        return _fail(error.format_message(), 1)
    except PlainspokenError as error:
        return _fail(str(error), 2 if isinstance(error, OptionError) else 1)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", 130)
    except BrokenPipeError:
        abandon(sys.stdout)
        return 1
    except OSError as error:
        if error.filename is None:
            abandon(sys.stdout)
        if status:
            return status  # The command has said so already.
        return _fail(f"{error.filename or 'output'}: {error.strerror or error}", 1)
    return status if isinstance(status, int) else 0


def main() -> None:
    # Our matrices are too small for threads to pay, and `--jobs` needs the cores.
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that half-written files are removed.
    # Files become millions of small objects without cycles, which the collector would look through again and again.
    gc.set_threshold(100_000)
    prepare_streams()
    status = run()
    gc.freeze()  # Spares the interpreter a last look through every loaded model.
    sys.exit(status)
