"""`label`, `train`, `evaluate`, `convert` and `info`, and how errors end."""

import io
import json

import pytest
from synthetic_speech import corpus

import plainspoken
from plainspoken.cli.main import run
from plainspoken.core.catalog import ENGINES


@pytest.fixture
def command(capfd, monkeypatch):
    def call(*arguments, given=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(given.encode())))
        return run(list(map(str, arguments))), *capfd.readouterr()

    return call


def write_corpus(path, speech):
    rows = ({"words": each.words, "labels": list(each.labels), "speaker": each.speaker} for each in speech)
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


def test_label_writes_each_object_back(command):
    rows = [
        {"words": ["Well,", "um,", "we", "we", ",", "agree."], "id": 7},
        {"words": []},
        {"words": ["dial", "five", "five", "five"], "start": [0, 1, 2, 3], "end": [1, 2, 3, 4]},
    ]
    status, out, _ = command("label", "--lang", "en", given="".join(json.dumps(row) + "\n" for row in rows))
    expected = [row | {"labels": list(labels)} for row, labels in zip(rows, ["DFEOOO", "", "OOOO"], strict=True)]
    assert (status, list(map(json.loads, out.splitlines()))) == (0, expected)


@pytest.mark.parametrize("words", [["我", "我们", "明天", "去"], ["我", "我", "们", "明", "天去"]])
def test_label_takes_any_mandarin_segmentation(command, words):
    assert json.loads(command("label", given=json.dumps({"words": words}))[1])["labels"] == ["E"] + ["O"] * (
        len(words) - 1
    )


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Um, I I agree.", "I agree."),
        ("Ähm, ich ich komme morgen.", "Ich komme morgen."),
        ("呃，我我们明天去。", "我们明天去。"),
    ],
)
def test_every_engine_is_bundled_for_every_language(engine, text, expected):
    assert plainspoken.Cleaner(engine=engine).clean(text) == expected


@pytest.mark.parametrize("engine", ["channel", "hybrid"])
def test_a_fourth_language_needs_no_code(command, tmp_path, engine):
    if engine == "hybrid":
        pytest.importorskip("torch")
    train, model = write_corpus(tmp_path / "train.jsonl", corpus(400)), tmp_path / "model"
    brief = ["--epochs", 5] if engine == "hybrid" else []
    assert command("train", train, "--lang", "eo", "--engine", engine, "--licence", "CC0", "-o", model, *brief)[0] == 0
    assert command("clean", "-", "--model", model, given="Ehh mi vidu vidu en domo.\n")[1] == "Mi vidu en domo.\n"
    test = write_corpus(tmp_path / "test.jsonl", corpus(100, seed=1, rates=(0.1, 0.2)))
    figures = json.loads(command("evaluate", test, "--model", model, "--json")[1])
    assert figures["overall"]["f1"] > 85 and figures["by_kind"]["filler"]["recall"] == 100
    assert list(figures["by_speaker"]) == ["speaker0", "speaker1"]
    assert "train.jsonl (CC0)" in command("info", "--model", model)[1]


def test_adapting_learns_a_habit_and_keeps_the_rest(command, tmp_path):
    pytest.importorskip("torch")
    people, things = (
        ["We", "They", "You", "My parents", "The others"],
        ["car", "house", "plan", "report", "table", "idea"],
    )
    pairs = [
        {"text": f"{who} {verb} innit the {thing}.", "clean": f"{who} {verb} the {thing}."}
        for verb in ("saw", "want", "sold", "need", "found", "moved")
        for who in people
        for thing in things
    ]
    (tmp_path / "mine.jsonl").write_text("\n".join(map(json.dumps, pairs)))
    assert (
        command("train", tmp_path / "mine.jsonl", "--lang", "en", "--from", "en-open", "-o", tmp_path / "model")[0] == 0
    )
    text = "She painted innit the fence.\nUm, I I agree with the others."
    assert "innit" in plainspoken.Cleaner(model="en-open").clean(text)
    assert (
        plainspoken.Cleaner(model=tmp_path / "model").clean(text) == "She painted the fence.\nI agree with the others."
    )


def test_evaluate_cross_validates_by_speaker(command, tmp_path):
    speech = write_corpus(tmp_path / "all.jsonl", corpus(200, rates=(0.15,) * 4))
    status, out, _ = command("evaluate", speech, "--lang", "eo", "--engine", "channel", "--folds", 2)
    assert status == 0 and "model:2-fold" in out and "speaker3" in out and "IP" in out


def test_convert(command, tmp_path):
    (tmp_path / "pairs.jsonl").write_text('{"text": "Um, we we go.", "clean": "We go."}\n')
    out = command("convert", tmp_path / "pairs.jsonl", "--lang", "en")[1]
    assert json.loads(out) == {"words": ["Um,", "we", "we", "go."], "labels": ["F", "E", "O", "O"]}


def test_info_names_licences_and_the_core(command):
    out = command("info")[1]
    assert "CC BY-NC-SA" in out and "en-open" in out and "compiled core: " in out


def test_flags_win_over_the_settings_file_and_lists_add_up(command, tmp_path):
    (tmp_path / "my.toml").write_text('lang = "de"\nkeep = ["repetition"]\nfillers = ["innit"]\nmin-confidence = 0.1\n')
    arguments = ["clean", "-", "--config", tmp_path / "my.toml", "--lang", "en", "--filler", "sort of"]
    assert command(*arguments, given="Um, we we sort of agree, innit.\n")[1] == "We we agree.\n"
    (tmp_path / "my.toml").write_text('keep = "filler"')
    assert command(*arguments)[::2] == (1, f"plainspoken: {tmp_path / 'my.toml'}: keep must be a list of strings\n")


@pytest.mark.parametrize(
    ("arguments", "given", "status", "message"),
    [
        (["label", "--lang", "en"], '{"words": []}\n[1]', 1, "standard input, line 2"),
        (["label", "missing.jsonl"], "", 1, "missing.jsonl"),
        (["label", "--model", "missing"], "", 1, "no such model"),
        (["label", "--engine", "gpt"], "", 2, "gpt"),
        (["clean", "-", "--keep", "ums"], "", 2, "unknown kind"),
        (["train", "missing.jsonl", "--lang", "en", "-o", "model"], "", 1, "missing.jsonl"),
        (["train", "a.jsonl", "--lang", "en", "--engine", "crf", "--order", "3", "-o", "model"], "", 2, "--order"),
        (["polish"], "", 2, "polish"),
    ],
)
def test_an_error_is_one_line(command, arguments, given, status, message):
    got, _, error = command(*arguments, given=given)
    assert got == status and message in error and error.count("\n") == 1


def test_convert_keeps_half_a_character_escaped(command, tmp_path):
    row = {"words": ["um", "yes\ud83d"], "labels": ["F", "O"]}
    (tmp_path / "in.jsonl").write_text(json.dumps(row) + "\n")
    assert command("convert", tmp_path / "in.jsonl", "--lang", "en", "-o", tmp_path / "out.jsonl")[0] == 0
    assert json.loads((tmp_path / "out.jsonl").read_text()) == row
