"""What the commands that read transcripts share: their flags, and the account of a batch on standard error."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, Self

import click

from plainspoken.batch.plan import Task
from plainspoken.cli.options import together
from plainspoken.cli.streams import tell
from plainspoken.formats.decoding import check_encoding
from plainspoken.formats.detect import FORMATS

_QUICK = 1 << 18
"""One file of fewer bytes is done before a bar would help."""

paths_argument = click.argument(
    "paths", nargs=-1, type=click.Path(readable=False, allow_dash=True), metavar="[PATH... | -]"
)
file_options = together(
    click.option("--format", type=click.Choice(list(FORMATS)), help="The input's format, if it is not recognized."),
    click.option("--column", metavar="NAME", help="The text column of a table (name or number), or a JSON field."),
    click.option("--tier", "tiers", metavar="NAME", multiple=True, help="A tier to clean in a TextGrid or ELAN file."),
    click.option(
        "--encoding",
        metavar="NAME",
        callback=lambda _context, _option, name: name and check_encoding(name),
        help="The input's encoding, if it is not recognized.",
    ),
)


class Progress:
    """Reports each bad file, and on a terminal draws a bar unless the output goes there too."""

    def __init__(self, tasks: Sequence[Task], writes_meanwhile: bool = True) -> None:
        self._bar: Any = None
        self._done = self._failures = 0
        self._sizes: dict[Task, int] = {}
        is_in_the_way = writes_meanwhile and sys.stdout.isatty() and not all(task.destination for task in tasks)
        if sys.stderr.isatty() and not is_in_the_way:
            self._sizes = {task: task.size for task in tasks}

    def __enter__(self) -> Self:
        if len(self._sizes) > 1 or sum(self._sizes.values()) > _QUICK:
            from rich import console, progress

            # No thread of its own, since workers are forked while it shows.
            self._bar = progress.Progress(
                console=console.Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False
            )
            self._row = self._bar.add_task("Cleaning", total=sum(self._sizes.values()))
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar:
            self._bar.stop()

    def advance(self, position: int) -> None:
        if self._bar:
            self._bar.update(self._row, completed=self._done + position, refresh=True)

    def finish(self, task: Task, error: Exception | None) -> None:
        if error:
            self._failures += 1
            tell(str(error))
        self._done += self._sizes.get(task, 0)
        self.advance(0)

    def exit_if_failed(self) -> None:
        if self._failures:
            raise click.exceptions.Exit(1)
