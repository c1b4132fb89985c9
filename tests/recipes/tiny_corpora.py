"""A tiny synthetic corpus folder, with every corpus of `recipes.data` in its published layout."""

import csv
import io
import json
from itertools import accumulate
from random import Random

_TAGS = ("PRP", "VBP", "DT", "NN")
_SLOTS = {
    "en": ("we they you", "see want need like", "the this that", "house apple book stone garden"),
    "de": ("wir sie alle", "sehen wollen brauchen mögen", "das dieses jenes", "haus obst buch bild zimmer"),
    "zh": ("我们 他们 你们", "看见 想要 需要 喜欢", "一个 两个 几个", "房子 苹果 杯子 石头 花园"),
}
_FILLER = {"en": "uh", "de": "äh", "zh": "呃"}
_MARKER = {"en": "well", "de": "also", "zh": "就是"}
_DISFLUENT_SHARE = 0.2


class _Speech:
    """Sentences of four words, as lists of (word, label, tag), from one seeded stream."""

    def __init__(self, language, lines):
        self.language, self.lines, self.random = language, lines, Random(language)

    def sentence(self, disfluent_share=_DISFLUENT_SHARE):
        words = []
        for slot, tag in zip(_SLOTS[self.language], _TAGS, strict=True):
            word, slip = self.random.choices(slot.split(), k=2)
            if self.random.random() < disfluent_share:
                pause, marker = (_FILLER[self.language], "F", "UH"), (_MARKER[self.language], "D", "UH")
                words += self.random.choice([[pause], [marker], [(word, "E", tag)], [(slip, "E", tag), pause]])
            words.append((word, "O", tag))
        return words

    def sentences(self, disfluent_share=_DISFLUENT_SHARE):
        return [self.sentence(disfluent_share) for _ in range(self.lines)]

    def written(self, words):
        return "".join(words) + "。" if self.language == "zh" else " ".join(words).capitalize() + "."

    def text(self, sentence, labels="OFDE"):
        return self.written([word for word, label, _ in sentence if label in labels])

    def plain(self, disfluent_share):
        return "".join(self.text(each) + "\n" for each in self.sentences(disfluent_share))


def _marked_up(sentence, **forms):
    return [forms.get(label, "{}").format(word) for word, label, _ in sentence]


def _table(header, rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header.split(), *rows])
    return text.getvalue()


def _swda(speech, part, calls):
    for call in calls:
        rows = [
            [
                *(call, "AB"[number // 2 % 2], number // 2),
                " ".join(_marked_up(sentence, F="{{F {}, }}", D="{{D {}, }}", E="[ {}, + ]")) + ". /",
                " ".join(f"{word}/{tag}" for word, _, tag in sentence) + " ./.",
            ]
            for number, sentence in enumerate(speech.sentences())
        ]
        yield f"swda/{part}/sw_0001_{call}.utt.csv", _table("conversation_no caller utterance_index text pos", rows)


def _ami(speech, part, meeting):
    for side in "AB":
        sentences = speech.sentences()
        words = [word for sentence in sentences for word in sentence]
        ends = list(accumulate(map(len, sentences)))
        layers = {
            "words": [
                f'<w nite:id="w{at}" starttime="{at / 2}" endtime="{at / 2 + 0.5 * (label == "O")}">{word}</w>'
                for at, (word, label, _) in enumerate(words)
            ],
            "segments": [
                f'<segment><nite:child href="w#id(w{begin})..id(w{end - 1})"/></segment>'
                for begin, end in zip([0, *ends], ends, strict=False)
            ],
            "disfluency": [
                f'<dsfl><nite:pointer href="t#id(ami_dsfl_{kind})"/><nite:child href="w#id(w{at})"/></dsfl>'
                for at, (_, label, _) in enumerate(words)
                if (kind := {"E": 19, "F": 5, "D": 3}.get(label))
            ],
        }
        for layer, elements in layers.items():
            root = f'<nite:root xmlns:nite="http://nite.sourceforge.net/">{"".join(elements)}</nite:root>'
            yield f"ami/{part}/{layer}/{meeting}.{side}.{layer}.xml", root


def _rev(speech, part):
    sentences = speech.sentences()
    for folder, labels in (("verbatim", "OFDE"), ("nonverbatim", "O")):
        rows = [
            f"{word.rstrip('.')}|{number // 4 % 2}|{'.' * word.endswith('.')}\n"
            for number, sentence in enumerate(sentences)
            for word in speech.text(sentence, labels).split()
        ]
        yield f"rev/{part}/{folder}/{part}.nlp", "token|speaker|punctuation\n" + "".join(rows)


def _disfl_qa(speech):
    pairs = [{"disfluent": speech.text(each), "original": speech.text(each, "O")} for each in speech.sentences(0.4)]
    return json.dumps(dict(enumerate(pairs)))


def _tiers(speech):
    for side in "AB":
        forms = {"F": "{{F {}}}", "D": "{{{}}}", "E": "({} + )"}
        yield f"{side}-utts", [" ".join(_marked_up(each, **forms)) for each in speech.sentences()]


def _textgrid(speech):
    text = f'File type = "ooTextFile short"\n"TextGrid"\n\n0\n{speech.lines}\n<exists>\n2\n'
    for name, utterances in _tiers(speech):
        text += f'"IntervalTier"\n"{name}"\n0\n{speech.lines}\n{speech.lines}\n'
        text += "".join(f'{at}\n{at + 1}\n"{utterance}"\n' for at, utterance in enumerate(utterances))
    return text


def _elan(speech):
    tiers = [
        f'<TIER TIER_ID="{name}">{"".join(f"<ANNOTATION_VALUE>{each}</ANNOTATION_VALUE>" for each in texts)}</TIER>'
        for name, texts in _tiers(speech)
    ]
    return f"<ANNOTATION_DOCUMENT>{''.join(tiers)}</ANNOTATION_DOCUMENT>"


def _cs2w(speech):
    def row(sentence):
        digits = "".join({"O": "0", "E": "2"}.get(label, "1") * len(word) for word, label, _ in sentence)
        return json.dumps({"content": speech.text(sentence), "disfluency_label": digits + "0"}) + "\n"

    return "".join(map(row, speech.sentences()))


def _tatoeba(english, language):
    def translated(sentence):
        slots = zip(sentence, _SLOTS["en"], _SLOTS[language], strict=True)
        return [own.split()[slot.split().index(word)] for (word, _, _), slot, own in slots]

    other = _Speech(language, 0)
    return "".join(f"{english.text(each)}\t{other.written(translated(each))}\tCC BY\n" for each in english.sentences(0))


def _conllu(speech):
    def block(sentence):
        rows = (f"{at}\t{word}\t_\tX\t{tag}\t_\t_\t_\t_\t_\n" for at, (word, _, tag) in enumerate(sentence, 1))
        return f"# text = {speech.text(sentence)}\n{''.join(rows)}\n"

    return "".join(map(block, speech.sentences(0)))


def _marked(speech):
    gap = "" if speech.language == "zh" else " "
    passages = (_marked_up(each, F="[F {}]", D="[? {}]", E="[E {}]") for each in speech.sentences())
    return "".join(gap.join(words) + ".\n" for words in passages)


def _files(lines):
    en, de, zh = (_Speech(language, lines) for language in ("en", "de", "zh"))
    calls = {"train": range(2001, 2005), "dev": range(4501, 4503)}
    callers = [[call, 2 * call, 2 * call + 1] for part in calls.values() for call in part]
    yield "swda/swda-metadata.csv", _table("conversation_no from_caller to_caller", callers)
    for part, meeting, pairs in (("train", "XX1000a", ("r1", "r2")), ("dev", "XX2000a", ("r3",))):
        yield from _swda(en, part, calls[part])
        yield from _ami(en, part, meeting)
        yield from _rev(en, part)
        yield f"disfl-qa/{part}.json", _disfl_qa(en)
        yield f"cs2w/{part}.jsonl", _cs2w(zh)
        for speech in (de, zh):
            yield from ((f"duel/{speech.language}/{part}/{r}/{r}.TextGrid", _textgrid(speech)) for r in pairs)
    yield "pentoref/train/take/r1.TextGrid", _textgrid(de)
    yield "pentoref/train/pentocv/r1.eaf", _elan(de)
    yield "tatoeba/deu.txt", _tatoeba(en, "de")
    yield "tatoeba/cmn.txt", _tatoeba(en, "zh")
    yield "kdconv/film/dev.json", json.dumps([{"messages": [{"message": zh.text(each)} for each in zh.sentences(0)]}])
    for speech, treebank, spoken, prose in (
        (en, "ewt", "ami-rest earnings21 icsi primock57", ""),
        (de, "gsd", "chaosimradio", "bundestag"),
        (zh, "gsdsimp", "aishell4 alimeeting4mug vcsum", "audreyt crosstalk"),
    ):
        language = speech.language
        yield f"ud/{language}_{treebank}-ud-dev.conllu", _conllu(speech)
        yield f"marked/{language}-tiny.marked.txt", _marked(speech)
        yield from ((f"speech/{language}-{name}/tiny.txt", speech.plain(_DISFLUENT_SHARE)) for name in spoken.split())
        yield from ((f"prose/{language}-{name}/tiny.txt", speech.plain(0)) for name in prose.split())


def write_corpora(folder, lines=12):
    """Fill `folder` with files of `lines` sentences each, or as many for each speaker, and return it."""
    for name, text in _files(lines):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder
