from __future__ import annotations

import json
from typing import Any

import click

from plainspoken import InputError
from plainspoken.cli.speech_model import speech_model_options
from plainspoken.core.textfiles import input_name, read_lines
from plainspoken.pipeline.speech_model import SpeechModel


@click.command("perplexity")
@click.argument("path", default="-")
@speech_model_options
@click.option("--json", "as_json", is_flag=True, help="Write JSON.")
def command(path: str, as_json: bool, **options: Any) -> None:
    """Score verbatim text, an utterance a line, with the disfluency-aware language model.

    Taking the likelier of two contexts is no probability distribution, so without --mixture a choice or a restart
    gives a score, which is not comparable with a perplexity.
    """
    model = SpeechModel(**options)
    try:
        found = model.perplexity(read_lines(path))
    except InputError as error:
        name = input_name(path)
        raise error if str(error).startswith(name) else InputError(f"{name}: {error}") from None
    measure = "perplexity" if found.is_normalized else "score"
    if as_json:
        click.echo(
            json.dumps({measure: found.value, "cost": found.cost, "tokens": found.tokens, "unknown": found.unknown})
        )
    else:
        click.echo(f"{measure} {found.value:.2f} over {found.tokens} tokens, {found.unknown} unknown")
