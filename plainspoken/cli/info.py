from __future__ import annotations

from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec
from pathlib import Path

import click

from plainspoken import __version__
from plainspoken.core.catalog import bundled_models
from plainspoken.core.store import FORMAT_VERSION, open_model


def _core() -> str:
    from plainspoken.neural.lstm.network import kernel_names

    decoder = find_spec("plainspoken.channel.search")
    if not (decoder and decoder.origin and decoder.origin.endswith(tuple(EXTENSION_SUFFIXES))):
        return "not in use: running as plain Python, many times slower; reinstall with a C compiler"
    return f"in use, with the network in {next(iter(kernel_names()), 'NumPy')}"


def _describe(name: str, folder: Path) -> None:
    model = open_model(folder)
    size = sum(len(data) for data in model.files.values())  # Reading a file checks it.
    click.echo(f"\n{name}: language {model.language}; engines {', '.join(model.engines)}; {size / 1e6:.1f} MB")
    if clustering := model.settings.get("channel", {}).get("clustering"):
        click.echo(f"  speaker clusters: {', '.join(clustering['names'])}")
    for source in model.training_data:
        click.echo(f"  {source.name} ({source.licence}){source.credit and ': '}{source.credit}")
    if any("-NC" in source.licence for source in model.training_data):
        click.echo("  For non-commercial use only.")


@click.command("info")
@click.option("--model", metavar="NAME_OR_DIR", help="Check and describe this model alone.")
def command(model: str | None) -> None:
    """Show the models with their data and licences, and whether the compiled core is in use."""
    click.echo(f"Plainspoken {__version__}; model format {FORMAT_VERSION}\ncompiled core: {_core()}")
    bundled = bundled_models()
    for name in [model] if model else bundled:
        for folder in bundled.get(name, [Path(name)]):
            _describe(name, folder)
