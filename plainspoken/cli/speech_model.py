"""The options that `perplexity` and `rescore` share."""

from __future__ import annotations

import click

from plainspoken.cli.options import together
from plainspoken.lm.disfluent import CONTEXTS, RESTARTS

speech_model_options = together(
    click.option("--lang", help="The language.  [default: that of --model, or en]"),
    click.option("--model", metavar="NAME_OR_DIR", help="A bundled model, or one trained with --engine channel."),
    click.option("--lm", metavar="FILE", help="Your own ARPA or KenLM model of verbatim speech."),
    *[
        click.option(flag, type=click.Choice(choices), default=choices[0], show_default=True, help=text)
        for flag, choices, text in (
            ("--repetitions", CONTEXTS, "The prediction context after a repeated word."),
            ("--hesitations", CONTEXTS, "The prediction context after a filled pause."),
            ("--restarts", RESTARTS, "Where the sentence may start again."),
        )
    ],
    click.option("--mixture", is_flag=True, help="Average over a choice of contexts, in place of taking the likelier."),
)
