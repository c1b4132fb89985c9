import pytest
from synthetic_speech import corpus

from plainspoken.core.engine import TrainingJob
from plainspoken.training.channel.training import train_channel


@pytest.fixture(scope="session")
def channel():
    return train_channel(TrainingJob("xx", corpus(1500), corpus(150, seed=1)))
