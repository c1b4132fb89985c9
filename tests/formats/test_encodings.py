import random
import unicodedata

import pytest
from fake_cleaners import run

from plainspoken import InputError, OptionError
from plainspoken.formats import base
from plainspoken.formats.decoding import BLOCK

ENGLISH = ("Um, we don’t know “why”.\nYes uh.\n", "We don’t know “why”.\nYes.\n")
GERMAN = ("Äh, über die die Größe.\n", "Über die Größe.\n")
SIMPLIFIED = ("呃，这个这个问题。\n", "这个问题。\n")
TRADITIONAL = ("呃，這個這個問題。\n", "這個問題。\n")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("texts", "encoding"),
    [
        *(
            (texts, name)
            for texts in (GERMAN, SIMPLIFIED)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        (ENGLISH, "cp1252"),
        (GERMAN, "cp1252"),
        (("Äh ja\n", "Ja\n"), "cp1252"),
        (SIMPLIFIED, "gb18030"),
        (TRADITIONAL, "gb18030"),
        (("Um, Müller 蒂练 café\n", "Müller 蒂练 café\n"), "gb18030"),
        (("um a\0b and more\n", "a\0b and more\n"), "utf-8"),
        (TRADITIONAL, "big5"),
    ],
)
def test_a_file_comes_back_as_it_was_saved(texts, encoding, line_end):
    before, after = (text.replace("\n", line_end).encode(encoding) for text in texts)
    assert run(before) == after


def test_decomposed_accents_stay_decomposed():
    before, after = (unicodedata.normalize("NFD", text) for text in GERMAN)
    assert run(before) == after


def test_the_first_accent_may_come_late():
    start = "Yes.\n" * (BLOCK // 2)
    assert run((start + GERMAN[0]).encode("cp1252")) == (start + GERMAN[1]).encode("cp1252")


def test_a_capital_that_the_code_page_lacks_stays_small():
    assert run("Um, ÿes\n".encode("latin-1"), encoding="latin-1") == "ÿes\n".encode("latin-1")


@pytest.mark.parametrize("part_size", [1000, 20])
def test_a_character_with_two_codes_keeps_the_one_that_it_had(monkeypatch, part_size):
    monkeypatch.setattr(base, "PART_SIZE", part_size)
    rule = b"\xf9\xf9\xa2\xa4\xf9\xf9\xa2\xcc\n\n\xa4\x51\n"
    before, after = ((text * 3).encode("big5") for text in TRADITIONAL)
    assert run(rule + after + rule) == rule + after + rule
    assert run(rule + before + rule[4:] + before) == rule + after + rule[4:] + after
    assert run(b"um a\xfa\x54\x81\xca\n", encoding="cp932") == b"a\xfa\x54\x81\xca\n"


def test_xml_may_name_its_code_page():
    text = '<?xml version="1.0" encoding="windows-1251"?><tt><body><p>{}привет</p></body></tt>'
    assert run(text.format("um ").encode("cp1251")) == text.format("").encode("cp1251")


def test_an_unclear_encoding_asks_for_its_name():
    data = "ok\num привет, как дела\n".encode("cp1251")
    with pytest.raises(InputError, match=r"line 2: the text is not UTF-8 .* --encoding"):
        run(data)
    assert run(data, encoding="cp1251") == data.replace(b"um ", b"")
    with pytest.raises(OptionError, match="no such encoding"):
        run(data, encoding="hex")


def test_a_stray_byte_in_utf8_is_located():
    with pytest.raises(InputError, match=r"line 4: byte 0xE4 is not valid utf-8.*--encoding"):
        run("Größe\n".encode() * 3 + b"\xe4hm\n")


@pytest.mark.parametrize(
    "data",
    [random.Random(1).randbytes(5000), b"RIFF\x24\0\0\0WAVEfmt \x10\0\0\0\1\0", b"\0" * 999, b"%PDF-1.7\n"],
    ids=range(4),
)
def test_binary_files_are_refused(data):
    with pytest.raises(InputError, match=r"is a (binary|PDF) file"):
        run(data)


@pytest.mark.parametrize("name", ["a.txt", "a.srt", "a.csv", "a.jsonl", "a.json", "a.docx"])
def test_an_empty_file_stays_empty(name):
    assert run(b"", name) == b""
