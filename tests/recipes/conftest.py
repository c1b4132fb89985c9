import pytest

from tests.recipes.tiny_corpora import write_corpora


@pytest.fixture(scope="session")
def corpora(tmp_path_factory):
    """A corpus folder for the recipes. All tests share it, so none may change it."""
    return write_corpora(tmp_path_factory.mktemp("corpora"))
