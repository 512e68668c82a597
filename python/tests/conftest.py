import numpy as np
import pytest

import codeword


@pytest.fixture
def random():
    return np.random.default_rng(1)


@pytest.fixture
def content(random):
    return random.bytes(200_000)


@pytest.fixture
def path(tmp_path, content):
    path = tmp_path / "thèse.bin"
    path.write_bytes(content)
    return path


@pytest.fixture(autouse=True)
def _usual_threads():
    yield
    codeword.set_threads(None)
