import pytest
from synthetic_speech import corpus

from plainspoken.core.engine import TrainingJob
from plainspoken.training.engines import train_engine


@pytest.fixture(scope="session")
def models():
    job = TrainingJob("xx", corpus(250), corpus(60, seed=1))
    field, network = train_engine("crf", job), train_engine("beam", job)
    return {"crf": field, "crf-ilp": field, "m3n": network, "beam": network}
