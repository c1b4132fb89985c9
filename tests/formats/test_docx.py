import io
import re
import zipfile

import docx
import pytest
from fake_cleaners import passages, run

from plainspoken import Cleaner, InputError
from plainspoken.pipeline.cleaner import pipeline_of


def saved(document):
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def interview():
    document = docx.Document()
    document.add_heading("Um um")
    paragraph = document.add_paragraph()
    paragraph.add_run("ANNA: ").bold = True
    paragraph.add_run("U")
    paragraph.add_run("m, we take the t").italic = True
    paragraph.add_run("he R&D\tbus")
    document.add_paragraph("bus uh two")
    document.add_table(1, 1).cell(0, 0).text = "um yes"
    return saved(document)


def zipped(content, name="word/document.xml"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


def test_formatting_and_other_parts_are_kept(interview):
    output = run(interview)
    document = docx.Document(io.BytesIO(output))
    heading, first, second = document.paragraphs
    runs = [(run.text, run.bold, run.italic) for run in first.runs if run.text]
    assert runs == [("ANNA: ", True, None), ("We take t", None, True), ("he R&D\tbus", None, None)]
    assert (heading.text, second.text, document.tables[0].cell(0, 0).text) == ("Um um", "bus two", "yes")
    before, after = (zipfile.ZipFile(io.BytesIO(data)) for data in (interview, output))
    assert [name for name in before.namelist() if before.read(name) != after.read(name)] == ["word/document.xml"]
    assert passages(interview)[0].speaker == "ANNA"


def test_tracked_changes_can_be_accepted_or_rejected(interview):
    def text(data, nodes="//w:t"):
        return "".join(node.text for node in docx.Document(io.BytesIO(data)).element.xpath(nodes))

    tracked = run(interview, to="tracked")
    assert text(tracked) == text(run(interview))
    assert text(tracked, "//w:t[not(ancestor::w:ins)] | //w:del/w:r/w:delText") == text(interview)
    assert text(tracked, "//w:del/w:r[w:rPr/w:i]/w:delText") == "m, wthe "
    ids = docx.Document(io.BytesIO(tracked)).element.xpath("//w:del/@w:id | //w:ins/@w:id")
    assert len(set(ids)) == len(ids)
    assert run(tracked) == tracked


def word_file(paragraph, styles=""):
    spaces = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in ("m", "mc", "v", "wp"))
    spaces += ' xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(
            "word/document.xml", f"<w:document{spaces}><w:body><w:p>{paragraph}</w:p></w:body></w:document>"
        )
        archive.writestr("word/styles.xml", f"<w:styles{spaces}>{styles}</w:styles>")
    return buffer.getvalue()


def said(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def body_of(data):
    return zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml").decode()


def text_box(text):
    box = (
        f"<w:pict><v:shape><v:textbox><w:txbxContent><w:p>{said(text)}</w:p>"
        "</w:txbxContent></v:textbox></v:shape></w:pict>"
    )
    return (
        f"<w:r><mc:AlternateContent><mc:Choice>{box}</mc:Choice>"
        f"<mc:Fallback>{box}</mc:Fallback></mc:AlternateContent></w:r>"
    )


STYLES = (
    '<w:style w:styleId="1"><w:name w:val="heading 1"/></w:style>'
    '<w:style w:styleId="mine"><w:name w:val="Mine"/><w:basedOn w:val="1"/></w:style>'
    '<w:style w:styleId="outlined"><w:pPr><w:outlineLvl w:val="1"/></w:pPr></w:style>'
    '<w:style w:styleId="secret"><w:rPr><w:vanish/></w:rPr></w:style>'
)


@pytest.mark.parametrize(
    "unseen",
    [
        f'<w:moveFrom w:id="1">{said("the budget ")}</w:moveFrom>',
        '<w:del w:id="1"><w:r><w:delText>the budget</w:delText><w:br/></w:r></w:del>',
        said("the budget ", "<w:vanish/>"),
        said("the budget ", '<w:rStyle w:val="secret"/>'),
        text_box("the budget "),
    ],
)
def test_text_that_is_not_in_the_line_repeats_nothing(unseen):
    data = word_file(said("We need the budget ") + unseen + said("today."), STYLES)
    assert run(data) == data
    assert passages(data)[0].text == "We need the budget today."


def test_hiding_may_be_switched_off():
    assert passages(word_file(said("yes", '<w:rStyle w:val="secret"/><w:vanish w:val="0"/>'), STYLES))[0].text == "yes"


@pytest.mark.parametrize(
    "thing",
    [
        '<w:r><w:sym w:font="Wingdings" w:char="F0E0"/></w:r>',
        "<m:oMath><m:r><m:t>um</m:t></m:r></m:oMath>",
        "<w:r><w:drawing><wp:inline/></w:drawing></w:r>",
        "<w:r><w:object/></w:r>",
    ],
)
def test_a_symbol_or_formula_is_a_word_that_stays(thing):
    sentence = thing.join(map(said, ["{}ress the ", " or the ", " or the space bar."]))
    cleaned = run(word_file(sentence.format("Um, p")), cleaner=pipeline_of(Cleaner("en", engine="hybrid")))
    assert body_of(cleaned) == body_of(word_file(sentence.format("P")))


def test_both_copies_of_a_text_box_are_cleaned_as_one():
    data = word_file(said("Yes.") + text_box("um no"))
    assert [passage.text for passage in passages(data)] == ["Yes.", "um no"]
    assert body_of(run(data)) == body_of(word_file(said("Yes.") + text_box("no")))


@pytest.mark.parametrize("style", ["1", "mine", "outlined", "Heading2"])
def test_a_heading_is_known_by_what_its_style_is(style):
    data = word_file(f'<w:pPr><w:pStyle w:val="{style}"/></w:pPr>' + said("呃，访谈访谈"), STYLES)
    assert run(data) == data


def test_tracked_changes_have_ids_of_their_own():
    reformatted = '<w:b/><w:rPrChange w:id="7" w:author="Ed"><w:rPr/></w:rPrChange>'
    ids = re.findall(r'w:id="(\d+)"', body_of(run(word_file(said("Um, we we agree.", reformatted)), to="tracked")))
    assert len(set(ids)) == len(ids) > 4


def test_a_no_break_hyphen_is_tracked_too():
    data = word_file(said("the uh") + "<w:r><w:noBreakHyphen/></w:r>" + said(" budget"))
    tracked = body_of(run(data, to="tracked"))
    accepted = re.sub("<w:del .*?</w:del>", "", tracked)
    assert (tracked.count("noBreakHyphen"), accepted.count("noBreakHyphen")) == (1, 0)
    assert re.sub("<[^>]*>", "", accepted) == "the budget"


def test_only_word_files_have_tracked_changes():
    with pytest.raises(InputError, match="not a Word file"):
        run("um", to="tracked")


def test_bad_archives_are_refused(interview):
    for data, message in [
        (zipped(b" " * 40_000_000), "zip bomb"),
        (zipped('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), "declares a document type"),
        (zipped("<a><b></a>"), "damaged XML"),
        (zipped("x", "xl/workbook.xml"), "not a Word file"),
        (interview[:2000], "damaged Word file"),
    ]:
        with pytest.raises(InputError, match=message):
            run(data)
