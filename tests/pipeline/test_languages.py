import itertools
import random
import re

import pytest
from fake_cleaners import run

from plainspoken import Cleaner, LanguageError, PlainspokenWarning
from plainspoken.cli import main
from plainspoken.core.results import Passage, TimedSpan
from plainspoken.formats import base
from plainspoken.pipeline.cleaner import pipeline_of
from plainspoken.pipeline.switching import margins

pytestmark = pytest.mark.filterwarnings("error::plainspoken.PlainspokenWarning")

AUTO = Cleaner(engine="hybrid")
ENGLISH = "Um, I think that the plan is good.", "I think that the plan is good."
GERMAN = "Ähm, er bringt den Plan um acht mit.", "Er bringt den Plan um acht mit."
MANDARIN = "呃，我们明天再商量。", "我们明天再商量。"
FRENCH = ("Euh, nous nous voyons demain pour en parler avec le directeur.",) * 2


def languages(*passages):
    return [analysis.language for analysis in pipeline_of(AUTO).analyze_passages(passages)]


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Um, we we agree.", "en"),
        ("Okay.", "en"),
        ("Termin um acht", "de"),
        ("Er kommt um 8.", "de"),
        ("WIR HABEN ÄH KEINE ZEIT", "de"),
        ("这个 feature 的 deadline 是 next Friday", "zh"),
        ("She wrote 你好 on the board and left the room.", "en"),
        ("Uh, Rajesh Kumar, Mizuho, uh, Nomura.", "en"),
        ("", "en"),
    ],
)
def test_detected(text, language):
    assert AUTO.analyze(text).language == language


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Euh, je pense que nous allons partir demain.", "French"),
        ("Pues, creo que vamos a salir por la mañana.\nOkay.\n", "Spanish"),
        ("Eu tenho um carro e um cachorro, mas não tenho tempo.", "Portuguese"),
        ("Ik denk dat we morgen naar het station gaan.", "Dutch"),
        ("えーと、明日は会議があります。\n了解。\n", "Japanese"),
        ("Ну, мы завтра уезжаем.", "Russian"),
        ("Habari yako rafiki yangu, tutaonana kesho asubuhi sokoni mjini.", "Swahili|unknown language"),
    ],
)
def test_a_whole_text_without_a_model_is_refused_by_name(text, name):
    with pytest.raises(LanguageError, match=name):
        AUTO.clean(text)


@pytest.mark.parametrize(
    ("text", "declared", "language"),
    [
        ("Okay, 8.", "de-DE", "de"),
        ("Okay, 8.", "Deutsch", "de"),
        ("Okay, 8.", "NA", "en"),
        (GERMAN[0], "en", "de"),
        (ENGLISH[0], "de", "en"),
        (ENGLISH[0], "cy", "en"),
        (MANDARIN[0], "eng", "zh"),
    ],
)
def test_a_declared_language_is_a_hint(text, declared, language):
    assert languages(Passage(text, language=declared)) == [language]


def test_a_mark_outweighs_the_neighbours():
    english = Passage(ENGLISH[0], language="en")
    assert languages(english, Passage("Okay, 8.", language="de"), english) == ["en", "de", "en"]


def test_a_named_language_wins():
    (analysis,) = pipeline_of(Cleaner("en", engine="hybrid")).analyze_passages([Passage(FRENCH[0], language="fr")])
    assert analysis.language == "en"


@pytest.mark.parametrize("glue", ["\n", " "], ids=["turns", "sentences"])
def test_each_gets_its_own_model(glue):
    for turns in itertools.permutations([ENGLISH, GERMAN, MANDARIN]):
        before, after = map(glue.join, zip(*turns, strict=True))
        analysis = AUTO.analyze(before)
        assert analysis.text == after
        assert all(before[removal.start : removal.end] == removal.text for removal in analysis.removals)


def test_speech_without_punctuation_may_switch_too():
    english = "".join(f"we sold um {count} of them in the shop and then " for count in range(10, 19))
    german = "".join(f"wir sehen uns dann um {hour} und reden weiter " for hour in range(10, 19))
    analysis = Cleaner(engine="hybrid", level="light").analyze(english + german)
    assert analysis.text.startswith("we sold 10 of")
    assert analysis.text.endswith(german)


def test_word_times_survive_a_switch_inside_a_passage():
    text = f"{ENGLISH[0]} {GERMAN[0]}"
    times = [TimedSpan(*word.span(), second, second + 1) for second, word in enumerate(re.finditer(r"\S+", text))]
    (analysis,) = pipeline_of(AUTO).analyze_passages([Passage(text, times=times)])
    assert [(removal.text, removal.start_time) for removal in analysis.removals] == [("Um", 0), ("Ähm", 8)]


def test_short_lines_follow_their_neighbours():
    lines = [ENGLISH[0], "um 8", ENGLISH[0], GERMAN[0], "um 8", GERMAN[0]]
    assert AUTO.clean("\n".join(lines)).split("\n")[1::3] == ["8", "um 8"]


def test_short_lines_follow_their_speaker_in_a_mixed_meeting():
    turns = [("Ben", ENGLISH[0]), ("Anna", GERMAN[0])] * 2 + [
        ("Ben", ENGLISH[0]),
        ("Anna", "Um 8."),
        ("Ben", ENGLISH[0]),
    ]
    assert pipeline_of(AUTO).analyze_passages([Passage(text, who) for who, text in turns])[5].text == "Um 8."


@pytest.mark.filterwarnings("ignore::plainspoken.PlainspokenWarning")
@pytest.mark.parametrize("line", ["Manda um email", "Me passa um link.", "Wat is er?", "Han er her.", "Er kommt."])
def test_in_doubt_a_word_stays(line):
    assert AUTO.clean(f"{ENGLISH[0]}\n{line}\n{ENGLISH[0]}") == f"{ENGLISH[1]}\n{line}\n{ENGLISH[1]}"


def test_a_quoted_word_stays_and_the_rest_is_cleaned():
    assert AUTO.clean("Manda um email") == "Manda um email"
    said = "said wir treffen uns um acht to me and then he left the room."
    assert AUTO.clean(f"Um, he {said}") == f"He {said}"


def test_technical_terms_are_no_other_language():
    lines = "The patient is on, um, two drugs.\n{}torvastatin{} ezetimibe.\n{}metoprolol lisinopril\n"
    assert (
        AUTO.clean(lines.format("Um, a", ", um,", "uh ")).split("\n")[1:] == lines.format("A", "", "").split("\n")[1:]
    )


def test_a_short_text_is_refused_if_its_file_agrees():
    with pytest.raises(LanguageError, match="Spanish"):
        languages(Passage("Sí.", language="es"))


def test_one_turn_with_a_model_is_enough():
    with pytest.warns(PlainspokenWarning, match="French"):
        assert AUTO.clean(f"{FRENCH[0]}\n" * 9 + ENGLISH[0]) == f"{FRENCH[0]}\n" * 9 + ENGLISH[1]


def test_turns_without_a_model_are_left_with_one_warning(monkeypatch):
    monkeypatch.setattr(base, "PART_SIZE", 128)
    before, after = map("\n".join, zip(*[ENGLISH, FRENCH, ENGLISH, *[FRENCH] * 6], strict=True))
    with pytest.warns(PlainspokenWarning, match="^talk.txt: speech in French is left") as caught:
        assert run(before, "talk.txt", cleaner=pipeline_of(AUTO)) == after
    assert len(caught) == 1


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_the_command_shows_a_warning_as_one_line(tmp_path, capsys, jobs):
    paths = [tmp_path / name for name in ("a.txt", "b.txt")]
    for path in paths:
        path.write_text(f"{ENGLISH[0]}\n{FRENCH[0]}\n", "utf-8")
    assert main.run(["clean", *map(str, paths), "--engine", "hybrid", "-j", jobs, "-o", f"{tmp_path}/out/"]) == 0
    lines = capsys.readouterr().err.splitlines()
    assert [line.partition(": speech in French")[0] for line in lines] == [f"plainspoken: warning: {p}" for p in paths]


def test_margins_agree_with_trying_every_account():
    draw = random.Random(0)
    for size in (1, 2, 5):
        prior, *evidence = ([draw.uniform(0, 6) for _ in range(3)] for _ in range(size + 1))
        switches = [draw.uniform(1, 5) for _ in range(size - 1)]
        totals = {
            path: prior[path[0]]
            + sum(costs[state] for costs, state in zip(evidence, path, strict=True))
            + sum(cost for cost, (one, other) in zip(switches, itertools.pairwise(path), strict=True) if one != other)
            for path in itertools.product(range(3), repeat=size)
        }
        for at, found in enumerate(margins(prior, evidence, switches)):
            best = [min(total for path, total in totals.items() if path[at] == state) for state in range(3)]
            assert found == pytest.approx([total - min(best) for total in best])
