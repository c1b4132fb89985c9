"""`clean --decisions` and decisions as a corpus, without a browser."""

import io
import json
import random
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from benchmarks.decisions import write_decisions
from benchmarks.transcripts import WRITERS, written
from plainspoken import Cleaner, InputError, OptionError, PlainspokenWarning, clean_file
from plainspoken.cli import main
from plainspoken.formats import base
from plainspoken.formats.base import Request
from plainspoken.formats.cleaned import clean_parts
from plainspoken.formats.detect import open_transcript
from plainspoken.pipeline.cleaner import pipeline_of
from plainspoken.reports.decided import removals_in
from plainspoken.reports.decisions import Choice, DecidedPassage, Origin
from plainspoken.text.tokens import tokenize
from plainspoken.training.corpora import read_records

TALK = [
    ("ANNA", "Um, so we we agree, you know, on the b- budget."),
    ("BEN", "Uh, yes."),
    ("ANNA", "Well, it starts on Monday, I mean, on Tuesday."),
    ("BEN", "Uh, yes."),
]
CLEANER = Cleaner("en", engine="hybrid", level="thorough")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def proposed(name, data, cleaner=CLEANER, **request):
    """Writes the file, and gives what its page would hold."""
    Path(name).write_bytes(data)
    transcript = open_transcript(io.BytesIO(data), name, Request(**request))
    passages = [
        DecidedPassage.proposed(analysis, speech.passage.speaker)
        for part in clean_parts(transcript.documents, pipeline_of(cleaner))
        for speech, analysis in zip(part.document.speeches, part.analyses, strict=True)
    ]
    page = clean_file(name, to="html", cleaner=cleaner, **request).decode()
    heading = json.JSONDecoder().raw_decode(page.partition('{"heading":')[2])[0]
    return SimpleNamespace(heading=lambda: heading), passages


def saved(origin, passages):
    return write_decisions(Path("d.json"), origin, passages)


def by_hand(marked, language="en", **fields):
    """A passage from which the reviewer removed what stands between slashes."""
    pieces = marked.split("/")
    ends = [len("".join(pieces[:count])) for count in range(1, len(pieces))]
    removed = [Choice(start, end, None, 1.0) for start, end in zip(ends[::2], ends[1::2], strict=True)]
    return DecidedPassage(
        "".join(pieces), None, language, None, [(0, len(marked) - len(ends), language)], removed, **fields
    )


@pytest.fixture
def decisions():
    return saved(*proposed("talk.srt", written("talk.srt", TALK)))


@pytest.mark.parametrize("name", WRITERS)
def test_unchanged_decisions_give_what_cleaning_gives_whatever_the_settings(name):
    decisions = saved(*proposed(name, written(name, TALK)))
    other = {
        "cleaner": Cleaner("de", engine="channel", level="light", keep=["filler"]),
        "format": "text",
        "encoding": "utf-16",
    }
    targets = ["same", "json", "diff", *{"talk.docx": ["tracked"], "whisper.json": ["cuts"]}.get(name, [])]
    for to in targets:
        assert clean_file(name, to=to, decisions=decisions, **other) == clean_file(name, to=to, cleaner=CLEANER)


def test_decisions_are_mended_by_the_encoder_that_proposed_them():
    said, cleaner = b"We need to. Uh. Replace the the filter.\nShe works for, um, An agency.\n", Cleaner("en")
    decisions = saved(*proposed("talk.txt", said, cleaner))
    expected = b"We need to replace the filter.\nShe works for an agency.\n"
    assert clean_file("talk.txt", decisions=decisions, cleaner=CLEANER) == expected
    assert clean_file("talk.txt", cleaner=cleaner) == expected


@pytest.mark.parametrize("name", ["talk.txt", "talk.srt", "whisper.json", "talk.docx"])
def test_exactly_the_chosen_words_go(name, monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", 200)
    origin, passages = proposed(name, written(name, TALK * 4))
    chance, staying = random.Random(name), []
    for passage in passages:
        tokens = tokenize(passage.text, "en")
        spans = list(zip(tokens.starts, tokens.ends, strict=True))
        passage.removed = [Choice(*span, chance.choice([None, "filler"]), 1) for span in spans if chance.random() < 0.4]
        gone = {choice[:2] for choice in passage.removed}
        staying += [passage.text[slice(*span)].lower().strip("-") for span in spans if span not in gone]
    output = io.BytesIO(clean_file(name, decisions=saved(origin, passages)))
    speeches = [speech for part in open_transcript(output, name, Request()).documents for speech in part.speeches]
    left = [word.strip("-") for speech in speeches for word in tokenize(speech.passage.text, "en").utterance.words]
    assert left == staying


MIXED = (
    "Um, we we agree on the whole budget for next year. Äh, wir treffen uns dann um die Mittagszeit im Büro, äh. "
    "Euh, je pense que nous devons encore parler de cette question avec les autres. 呃，我们明天再讨论这个问题。\n"
)


@pytest.mark.filterwarnings("ignore:.*left as it is")
def test_each_stretch_of_a_mixed_passage_is_mended_and_teaches_in_its_own_language():
    cleaner = Cleaner(engine="hybrid")
    origin, [passage] = proposed("mixed.txt", MIXED.encode(), cleaner)
    assert {language for _, _, language in passage.stretches} == {"en", "de", "zh"}
    for to in ("json", "same"):
        plain = clean_file("mixed.txt", to=to, cleaner=cleaner)
        assert clean_file("mixed.txt", to=to, decisions=saved(origin, [passage])) == plain
    passage.removed = sorted([*passage.removed, Choice(MIXED.index("Euh"), MIXED.index(", je"), None, 1)])
    passage.reviewed = [(0, len(passage.text))]
    decisions = saved(origin, [passage])
    assert clean_file("mixed.txt", decisions=decisions).decode() == plain.decode().replace("Euh, j", "J")
    assert [record.words[-1] for record in read_records(decisions, "en")] == ["year."]


def test_the_model_that_made_the_page_mends_and_may_move():
    shutil.copytree(Path(__file__).parents[1] / "models/format-1/channel", "ours")
    origin, passages = proposed("talk.txt", b"Um, we agree.\n", Cleaner(model="ours", fillers=["um"]))
    assert origin.heading()["model"] == str(Path("ours").absolute())
    decisions = saved(origin, passages)
    assert clean_file("talk.txt", decisions=decisions) == b"We agree.\n"
    Path("ours").rename("moved")
    with pytest.warns(PlainspokenWarning, match="ours is gone"):
        assert clean_file("talk.txt", decisions=decisions, cleaner=Cleaner(model="moved")) == b"We agree.\n"


def test_the_file_is_read_as_it_was_for_the_page_under_any_name():
    data = "a;b\num ça;um là\n".encode("cp850")
    decisions = saved(*proposed("t.csv", data, column="b", encoding="cp850"))
    Path("t.csv").rename("copy")
    assert clean_file("copy", decisions=decisions) == "a;b\num ça;là\n".encode("cp850")


@pytest.mark.parametrize(
    ("marked", "kinds"),
    [
        ("It is /um/ fine.", ["filler"]),
        ("It is /uh, you know/, fine.", ["filler", "discourse"]),
        ("It is, /frankly/, fine.", ["discourse"]),
        ("It /is/ /um/ is fine.", ["repetition", "filler"]),
        ("It is /f-/ fine.", ["fragment"]),
        ("Go /to/ /Leeds/ to York.", ["correction"]),
        ("/We could/ it is fine.", ["false_start"]),
    ],
)
def test_the_reviewers_own_removals_get_kinds(marked, kinds):
    assert [removal.kind for removal in removals_in(by_hand(marked), 0, len(marked), "en")] == kinds


def test_another_file_and_a_changed_one_are_refused_by_name(decisions, capsys):
    Path("other.srt").write_bytes(written("talk.srt", TALK[:2]))
    Path("talk.srt").write_bytes(written("talk.srt", TALK).replace(b"00:00:00,000", b"00:00:00,001"))
    for name, words in (("other.srt", "made for another file, talk.srt"), ("talk.srt", "has changed since")):
        assert main.run(["clean", name, "--decisions", "d.json", "-o", "out.srt"]) == 1
        [line] = capsys.readouterr().err.splitlines()
        assert line.startswith(f"plainspoken: {name}: ") and words in line and "d.json" in line
    assert not Path("out.srt").exists()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: content.pop("plainspoken_decisions"), "holds no decisions"),
        (lambda content: content.update(plainspoken_decisions=2), "newer release"),
        (lambda content: content.update(format="scroll"), "damaged"),
        (lambda content: content.update(encoding="runes"), "damaged"),
        (lambda content: content.update(passages=[3]), 'passage 1: "text" is missing'),
        (lambda content: content["passages"].pop(), "does not split into the passages"),
        (lambda content: content["passages"].append(content["passages"][0]), "does not split into the passages"),
        (lambda content: content["passages"][0]["removed"].reverse(), "out of order"),
        (lambda content: content["passages"][1]["removed"][0].update(end=999), "passage 2: .* outside the text"),
        (lambda content: content["passages"][0]["removed"][0].update(text="So"), "are not 'So'"),
        (lambda content: content["passages"][0]["removed"][0].update(kind="noise"), "unknown kind"),
        (lambda content: content["passages"][0]["removed"][0].update(confidence=7), "between 0 and 1"),
    ],
)
def test_damaged_decisions_are_refused(decisions, damage, message):
    content = json.loads(decisions.read_text())
    damage(content)
    decisions.write_text(json.dumps(content))
    with pytest.raises(InputError, match=message):
        clean_file("talk.srt", decisions=decisions)


def test_the_decisions_are_never_overwritten_or_ignored(decisions):
    before = decisions.read_bytes()
    for arguments in (["talk.srt", "-o", "d.json"], ["talk.srt", "other.srt"], ["--stream"]):
        assert main.run(["clean", *arguments, "--decisions", "d.json"]) == 2
    with pytest.raises(OptionError, match="would be overwritten"):
        clean_file("talk.srt", decisions, decisions=decisions)
    assert decisions.read_bytes() == before


def test_cleaning_a_folder_passes_over_decisions(decisions):
    decisions.rename("talk.srt.decisions (1).json")
    assert main.run(["clean", ".", "--engine", "hybrid", "-o", "out"]) == 0
    assert [path.name for path in Path("out").iterdir()] == ["talk.srt"]


def test_only_reviewed_lines_in_the_language_teach():
    passages = [
        by_hand("/Um/, not read. It is, /you know/, /we/ we read.", reviewed=[(14, 41)]),
        by_hand("/Uh/, never seen."),
        by_hand("/Äh/, gelesen.", "de", reviewed=[(0, 11)]),
    ]
    decisions = saved(Origin.of("talk.txt", b"", Request()), passages).rename("any name")
    for corpus in (decisions, Path()):
        [record] = read_records(corpus, "en")
        assert (" ".join(record.words), "".join(record.labels)) == ("It is, you know, we we read.", "OODDEOO")
    with pytest.raises(InputError, match="no line in language zh was reviewed"):
        list(read_records(decisions, "zh"))
