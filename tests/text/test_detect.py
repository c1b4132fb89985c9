import pytest

from plainspoken import Cleaner, LanguageError
from plainspoken.core.results import Passage
from plainspoken.pipeline.cleaner import pipeline_of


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
        ("", "en"),
    ],
)
def test_detected(text, language):
    assert Cleaner().analyze(text).language == language


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Euh, je pense que nous allons partir demain.", "French"),
        ("Pues, creo que vamos a salir por la mañana.", "Spanish"),
        ("Eu tenho um carro e um cachorro, mas não tenho tempo.", "Portuguese"),
        ("Ik denk dat we morgen naar het station gaan.", "Dutch"),
        ("えーと、明日は会議があります。", "Japanese"),
        ("Ну, мы завтра уезжаем.", "Cyrillic"),
        ("Habari yako rafiki yangu, tutaonana kesho asubuhi sokoni mjini.", "unknown language"),
    ],
)
def test_refused_by_name(text, name):
    with pytest.raises(LanguageError, match=name):
        Cleaner().clean(text)


def test_a_declared_language_counts_only_under_auto():
    passages = [Passage("um the plan")]
    assert pipeline_of(Cleaner()).analyze_passages(passages, "de-DE")[0].language == "de"
    assert pipeline_of(Cleaner()).analyze_passages(passages, "auto")[0].language == "en"
    assert pipeline_of(Cleaner("en")).analyze_passages(passages, "french")[0].language == "en"
    with pytest.raises(LanguageError, match="French"):
        pipeline_of(Cleaner()).analyze_passages(passages, "french")
