from __future__ import annotations

from pathlib import Path

import click

from plainspoken.cli.corpus_output import output_option, write_corpus
from plainspoken.text.detect import language_code
from plainspoken.training.corpora import read_records


@click.command("convert")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--lang", required=True, help="The corpus's language.")
@output_option
def command(corpora: tuple[Path, ...], lang: str, output: Path | None) -> None:
    """Write a corpus as JSON Lines of words and labels.

    Reads Switchboard, AMI, DUEL, PentoRef, CS2W, Disfl-QA and Rev as published, and verbatim/clean pairs.
    """
    if output and output.resolve() in [corpus.resolve() for corpus in corpora]:
        raise click.UsageError(f"{output} is also the input; choose another file.")
    write_corpus((record for corpus in corpora for record in read_records(corpus, language_code(lang))), output)
