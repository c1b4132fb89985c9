import inspect
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import plainspoken
from plainspoken import Cleaner, LanguageError, ModelError, OptionError

SPEECH = (
    "Um, we we met on Tuesday, I mean Wednesday, and, uh, the the plan was, you know, fine. "
    "She had had a very very long day. Uh, so I think, I think we should ca- call them at five five five."
)


def test_the_public_names():
    errors = ["InputError", "LanguageError", "ModelError", "OptionError", "PlainspokenError", "PlainspokenWarning"]
    classes = ["Analysis", "Cleaner", "Removal", "SpeechModel", "Stream"]
    functions = ["align", "clean", "clean_file", "clean_result", "train"]
    assert sorted(plainspoken.__all__) == sorted(errors + classes + functions)
    assert all(inspect.getdoc(getattr(plainspoken, name)) for name in plainspoken.__all__)


def test_analysis_has_offsets_into_the_whole_text():
    text = "Um, yes.\r\n\r\nUh.\nWe we agree.\n"
    result = Cleaner("en").analyze(text)
    assert result.text == "Yes.\r\n\r\n\nWe agree.\n"
    assert [(text[each.start : each.end], each.kind) for each in result.removals] == [
        ("Um", "filler"),
        ("Uh", "filler"),
        ("We", "repetition"),
    ]
    assert all(0.5 < each.confidence <= 1 for each in result.removals)


@pytest.mark.parametrize(
    ("settings", "error"),
    [
        ({"level": "all"}, OptionError),
        ({"keep": ["ums"]}, OptionError),
        ({"engine": "gpt"}, OptionError),
        ({"min_confidence": 2}, OptionError),
        ({"lang": "fr"}, LanguageError),
        ({"model": "no/such/model"}, ModelError),
        ({"model": "en-open", "lang": "de"}, ModelError),
        ({"model": "en-open", "engine": "crf"}, ModelError),
    ],
)
def test_bad_settings_raise_at_once(settings, error):
    with pytest.raises(error):
        Cleaner(**settings)


def test_a_cleaner_serves_threads_and_survives_pickling():
    cleaner = Cleaner(level="thorough", protect=["you know"])
    texts = [SPEECH[at:] for at in range(0, 160, 4)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(cleaner.clean, texts))
    sent = pickle.dumps(cleaner)
    assert len(sent) < 1000
    assert together == list(map(pickle.loads(sent).clean, texts))


def test_the_open_model_owes_nothing_to_switchboard():
    from plainspoken.core.catalog import find_model

    assert Cleaner(model="en-open").clean("Um, we we agree.") == "We agree."
    for name in ("en-open", "de", "zh"):
        assert not any("NC" in source.licence for source in find_model(name, None, None)[0].training_data)


def test_cleaning_english_imports_nothing_heavy_and_prints_nothing():
    program = (
        "import sys, plainspoken; plainspoken.clean('Um, we we agree.');"
        "sys.exit(', '.join({'torch', 'scipy', 'jieba', 'nltk', 'click', 'rich', 'kenlm'} & set(sys.modules)) or None)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def streamed(cleaner, pieces, delay=8):
    stream = cleaner.stream(delay)
    return "".join(map(stream.feed, pieces)) + stream.flush()


def test_a_stream_gives_what_a_batch_does():
    # A batch gives the encoder more context and a second reading, so a close call may go the other way there.
    plain = SPEECH.replace("Tuesday, I mean ", "")
    for cleaner, text in ((Cleaner("en", engine="hybrid"), " ".join([SPEECH] * 2)), (Cleaner("en"), plain)):
        assert streamed(cleaner, text.split()) == cleaner.clean(text)
    assert streamed(Cleaner(), ["呃，", "我", "我们", "明天", "再说。"]) == "我们明天再说。"
    assert streamed(cleaner, ["Um, yes.\nWe", "we agree."]) == "Yes.\nWe agree."


@pytest.mark.parametrize("delay", [1, 2, 8])
def test_a_stream_never_removes_half_a_phrase(delay):
    said = streamed(Cleaner("en"), SPEECH.split(), delay)
    assert ("I mean" in said) == ("mean" in said)
    assert "I Wednesday" not in said
    assert ("you" in said) == ("know" in said)


def test_a_stream_holds_back_no_more_than_its_delay():
    stream, final = Cleaner("en").stream(delay=3), ""
    words = ["The", "committee", "will", "meet", "again", "next", "spring", "in", "the", "old", "town", "hall"]
    for count, word in enumerate(words, 1):
        final += stream.feed(word)
        assert final.split() == words[: max(count - 3, 0)]
        assert final + stream.provisional == " ".join(words[:count])


def test_a_stream_stays_small_through_endless_fillers():
    stream = Cleaner("en").stream()
    final = "".join(stream.feed(piece) for piece in ["We", *["um " * 20] * 50, "agree."])
    assert len(stream._text) < 1000
    assert final + stream.flush() == "We agree."
