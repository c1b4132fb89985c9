import io
import zipfile

import docx
import pytest
from fake_cleaners import passages, run

from plainspoken import InputError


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
