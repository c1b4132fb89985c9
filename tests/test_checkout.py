"""A checkout made as Git for Windows makes it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from plainspoken.core.store import MANIFEST, open_model

ROOT = Path(__file__).parent.parent
AS_ON_WINDOWS = ["--config", "core.autocrlf=true", "--config", "core.symlinks=false"]

pytestmark = pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs a Git checkout")


def git(folder, *arguments):
    return subprocess.check_output(["git", "-C", folder, *arguments])


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("windows")
    git(folder, "clone", "--quiet", *AS_ON_WINDOWS, ROOT, ".")
    yield folder
    shutil.rmtree(folder, ignore_errors=True)


def test_no_file_has_other_line_ends_than_were_committed(clone):
    rows = [line.split() for line in git(clone, "ls-files", "--eol").decode().splitlines()]
    assert len(rows) > 100
    assert [row[-1] for row in rows if row[0].removeprefix("i/") != row[1].removeprefix("w/")] == []


def test_every_model_matches_its_checksums(clone):
    folders = [manifest.parent for manifest in clone.rglob(MANIFEST)]
    assert {folder.relative_to(clone).parts[0] for folder in folders} >= {"plainspoken", "tests"}
    for folder in folders:
        assert dict(open_model(folder).files)


def test_it_cleans(clone):
    command = [sys.executable, "-m", "plainspoken", "clean", "--lang=en", "--engine=hybrid"]
    here = {"cwd": clone, "env": {**os.environ, "PYTHONPATH": str(clone)}}
    assert subprocess.check_output(command, input=b"Um, we we agree.\r\n", **here) == b"We agree.\r\n"


@pytest.mark.parametrize("folder", ["plainspoken/resources/xx/new", "recipes/text/new", "tests/formats/new"])
def test_new_data_of_any_name_keeps_its_bytes_in_and_out(tmp_path, folder):
    git(tmp_path, "init", "--quiet")
    git(tmp_path, "config", "core.autocrlf", "true")
    shutil.copy(ROOT / ".gitattributes", tmp_path)
    (tmp_path / folder).mkdir(parents=True)
    files = {"pieces": b"a\nb\n", "words.vocab": b"a\r\nb\r\n", "notes.txt": b"a\r\nb\n"}
    for name, data in files.items():
        (tmp_path / folder / name).write_bytes(data)
    git(tmp_path, "add", folder)
    shutil.rmtree(tmp_path / folder)
    git(tmp_path, "checkout-index", "--all")
    assert {path.name: path.read_bytes() for path in (tmp_path / folder).iterdir()} == files
