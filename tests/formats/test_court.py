import pytest
from fake_cleaners import passages, run

PAGES = """\
                                                        1
 1              UNITED STATES DISTRICT COURT

 2   Walla Walla, Washington

 3   FOR THE PLAINTIFF:   New York, New York

 4          MR. BROWN:  {}e would like to call{}

 5   the witness to{}

            Bora Bora Reporting  555 555
\f   Doe v. Roe                                          2

 1   the stand.

 2          (Whereupon, the the witness was sworn, and

 3   and sat down.)

 4                 DIRECT DIRECT EXAMINATION

 5   BY MR. BROWN:

 6        Q.   {}id you see the car

 7        A.   The car was{}

 8   {}

 9   red.

10          THE COURT:  {}
"""
SAID = ("Um, we w", " the", " the", "Uh, d", " um", "uh", "Um.")
CLEANED = ("W", "", "", "D", "", "", "")


@pytest.mark.parametrize(
    "layout",
    [
        str,
        lambda text: text.replace("\n\n", "\n"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("MR. ", "MR.\xa0").replace("  ", "\xa0 "),
        lambda text: text.replace("Q.", "Q ").replace("A.", "A "),
        lambda text: text.replace("Q.   ", "Q ").replace("A.   ", "A "),
        lambda text: text.replace("\n 4 ", "\n10:02:15  4 ").replace("\n 5 ", "\n10:02:15  5 "),
        lambda text: text.replace("\n\n 5   the w", "     10:02:15\n\n 5   the w"),
    ],
    ids=[
        "double-spaced",
        "single-spaced",
        "crlf",
        "no-break",
        "no stops",
        "bare",
        "times on the left",
        "times on the right",
    ],
)
def test_a_repair_runs_across_lines_and_pages_and_all_else_stays(layout):
    assert run(layout(PAGES).format(*SAID)) == layout(PAGES).format(*CLEANED)


def test_turns_have_their_speakers():
    assert [(p.speaker, p.text) for p in passages(PAGES.format(*CLEANED))] == [
        ("MR. BROWN", "We would like to call the witness to the stand."),
        ("Q", "Did you see the car"),
        ("A", "The car was red."),
    ]


def test_a_running_head_on_line_one_is_passed():
    text = "1   Roe - direct\n2   Q.  Take{}\n\n1   Roe - direct\n2   the bus?\n3   A.  Yes.\n"
    assert run(text.format(" the")) == text.format("")


def test_capitals_throughout():
    text = "1      THE COURT:  WE TAKE{}\n2   THE BUS.\n3   {}IT IS LATE.\n4                             END END\n"
    assert run(text.format(" THE", "UM, ")) == text.format("", "")
