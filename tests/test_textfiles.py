import gzip

import pytest

from plainspoken import InputError
from plainspoken.core.textfiles import read_lines, read_text

# In UTF-16, 上 holds the byte of a line feed. U+2028 ends no line of JSON.
TEXT = "ähm, 上\u2028海\r\n\nlast"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(("name", "pack"), [("given.txt", bytes), ("given.gz", gzip.compress)])
def test_lines_keep_their_endings_and_lose_the_byte_order_mark(tmp_path, encoding, name, pack):
    (tmp_path / name).write_bytes(pack(("\ufeff" + TEXT).encode(encoding)))
    assert list(read_lines(tmp_path / name)) == ["ähm, 上\u2028海\r\n", "\n", "last"]
    assert read_text(tmp_path / name) == TEXT


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("latin.txt", b"fine\n\xe4hm", "latin.txt, line 2: not UTF-8"),
        ("plain.gz", b"not packed", "plain.gz: not a whole gzip file"),
        ("cut.gz", gzip.compress(b"some words")[:-9], "cut.gz: not a whole gzip file"),
        ("missing.txt", None, "missing.txt: No such file"),
    ],
    ids=["latin", "plain", "cut", "missing"],
)
def test_an_unreadable_file_is_named(tmp_path, name, content, message):
    if content:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / name)
