import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from tests.toy_book import ToyBook

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=4000)
settings.load_profile("seeded")

# Hypothesis mixes the constants of every loaded module of ours into its examples, so they would
# depend on which tests a worker happened to run before. It has no setting to turn that off.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(scope="session")
def outside_data():
    """The folder of public data files that the project does not carry."""
    folder = os.environ.get("REPRODUCE_TEST_DATA")
    if not folder:
        pytest.skip("REPRODUCE_TEST_DATA does not name a folder of outside data")
    return Path(folder)


@pytest.fixture(scope="session")
def require():
    """Skip a test whose program is missing, except in CI, where that is a failure."""

    def find(program):
        path = shutil.which(program)
        if not path:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def browser(require):
    from playwright.sync_api import sync_playwright

    chromium = require("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])


@pytest.fixture
def displayed(monkeypatch):
    """What the code under test puts on a notebook's page: (bundle, notes) pairs."""
    outputs = []
    monkeypatch.setattr(
        "IPython.display.display",
        lambda bundle, metadata, raw: outputs.append((bundle, metadata["reproduce"])),
    )
    return outputs


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """A book of one small chapter, in a folder with a space and an accent in its name."""
    book = ToyBook(tmp_path / "mon café")
    monkeypatch.setenv("REPRODUCE_SOURCE", str(book.source))
    return book
