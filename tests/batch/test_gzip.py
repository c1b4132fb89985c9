import gzip
import random

import pytest
from fake_cleaners import run

from benchmarks.transcripts import written
from plainspoken import InputError
from plainspoken.formats.decoding import BLOCK


def test_the_name_of_the_output_decides(cli, tmp_path):
    (tmp_path / "a.txt").write_text("um yes\n")
    assert cli("clean", "a.txt", "-o", "b.txt.gz")[0] == cli("clean", "b.txt.gz", "-o", "c.txt")[0] == 0
    assert gzip.decompress((tmp_path / "b.txt.gz").read_bytes()) == (tmp_path / "c.txt").read_bytes() == b"yes\n"
    assert cli("clean", "b.txt.gz", "--to", "diff")[1] == "yes\n"


def test_a_long_file_of_several_members():
    noise = random.Random(0).randbytes(BLOCK * 2).hex()
    data = gzip.compress(f"{noise}\n".encode()) + gzip.compress(b"um yes\n")
    assert gzip.decompress(run(data)) == f"{noise}\nyes\n".encode()
    with pytest.raises(InputError, match=r"a\.gz: is a damaged or incomplete gzip file"):
        run(data[:-9], "a.gz")


def test_a_folder_gives_up_every_kind_of_transcript_and_nothing_else(cli, tmp_path):
    names = {"a.ssa": "talk.ass", "b.TextGrid": "long.TextGrid", "c.html": "noscribe.html", "d.xml": "talk.ttml"}
    files = {name: written(kind, [("A", "um yes")]) for name, kind in (names | {"text": "kaldi.txt"}).items()}
    others = {"page.html": b"<html>um</html>", "pom.xml": b"<a><b/></a>", "sound.wav.gz": gzip.compress(b"um")}
    (tmp_path / "in").mkdir()
    for name, data in (files | others | {"e.txt.gz": gzip.compress(b"um yes\n")}).items():
        (tmp_path / "in" / name).write_bytes(data)
    assert cli("clean", "in", "-o", "out") == (0, "", "")
    cleaned = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert gzip.decompress(cleaned.pop("e.txt.gz")) == b"yes\n"
    assert cleaned == {name: run(data, name) for name, data in files.items()}
    assert not any(b"um yes" in data for data in cleaned.values())


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_terminal_is_never_sent_gzip(cli, tmp_path, monkeypatch, jobs):
    for name in ("a", "b"):
        (tmp_path / f"{name}.txt.gz").write_bytes(gzip.compress(f"um {name}\n".encode()))
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert cli("clean", "a.txt.gz", "b.txt.gz", "-j", jobs) == (0, "a\nb\n", "")
