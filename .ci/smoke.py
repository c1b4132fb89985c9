"""Check the Plainspoken installed for this Python: it is compiled, and its default engine cleans each language."""

import subprocess
import sys
import sysconfig
import tempfile
from importlib.util import find_spec
from pathlib import Path

COMMAND = Path(sysconfig.get_path("scripts"), "plainspoken")
SAMPLES = {
    "en": ("Um, we we don't have the figures yet.", "We don't have the figures yet."),
    "de": ("Wir haben ähm noch zwei Zimmer frei.", "Wir haben noch zwei Zimmer frei."),
    "zh": ("呃，我我们明天再讨论这个问题。", "我们明天再讨论这个问题。"),
}


def plainspoken(folder: str, *arguments: str) -> str:
    return subprocess.check_output([COMMAND, *arguments], cwd=folder, encoding="utf-8")


def main() -> None:
    if find_spec("torch"):
        sys.exit("PyTorch is installed, so this cannot show that cleaning needs none")
    with tempfile.TemporaryDirectory() as folder:
        # `info` also reads every bundled model file and checks its checksum.
        version, core, *_ = plainspoken(folder, "info").splitlines()
        print(f"{version}; {core}; Python {sys.version.split()[0]}")
        if "not in use" in core or "NumPy" in core:
            sys.exit("a compiled module is missing")
        for language, (said, meant) in SAMPLES.items():
            Path(folder, "said.txt").write_text(said + "\n", "utf-8")
            cleaned = plainspoken(folder, "clean", "said.txt").strip()
            if cleaned != meant:
                sys.exit(f"{language}: expected {meant!a}, got {cleaned!a}")
            print(f"{language}: cleaned")


if __name__ == "__main__":
    main()
