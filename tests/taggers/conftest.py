import pytest
from synthetic_speech import corpus

from plainspoken.core.engine import TrainingJob
from plainspoken.training.engines import train_engine


@pytest.fixture(scope="session")
def models():
    job = TrainingJob("xx", corpus(250), corpus(60, seed=1))
    crf, network = train_engine("crf", job), train_engine("beam", job)
    return {"crf": crf, "crf-ilp": crf, "m3n": network, "beam": network}
