from plainspoken.training.evaluation.boundaries import count_boundaries
from plainspoken.training.evaluation.metrics import Counts


def test_beginnings_and_interruption_points_are_scored_apart():
    found = count_boundaries("EEFOOEOO", "OEFOOEOE")
    assert found == {"BE": Counts(1, 3, 2), "IP": Counts(2, 3, 2)}
    assert (found["BE"].nist_error, found["IP"].nist_error) == (150, 50)


def test_fillers_have_no_boundaries():
    assert count_boundaries("FDO", "DFO") == {"BE": Counts(), "IP": Counts()}
