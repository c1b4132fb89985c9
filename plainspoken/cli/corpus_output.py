"""Where `convert` and `align` write their corpus."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path

import click

from plainspoken.core.atomic import write_atomically
from plainspoken.text.record import Record
from plainspoken.training.corpora.native import to_line

output_option = click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="A file to write in place of standard output."
)


def write_corpus(records: Iterable[Record], output: Path | None) -> None:
    """Nothing is written unless every record can be read."""
    text = "".join(to_line(record) + "\n" for record in records)
    if output:
        write_atomically(output, [text.encode(errors="backslashreplace")])
    else:
        sys.stdout.write(text)
