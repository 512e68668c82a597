import numpy as np
import pytest

import codeword


@pytest.fixture
def random():
    return np.random.default_rng(1)


@pytest.fixture(autouse=True)
def _usual_threads():
    yield
    codeword.set_threads(None)
