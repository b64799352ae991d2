import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside_data():
    """The folder of public data files that the project does not carry."""
    folder = os.environ.get("REPRODUCE_TEST_DATA")
    if not folder:
        pytest.skip("REPRODUCE_TEST_DATA does not name a folder of outside data")
    return Path(folder)


@pytest.fixture(scope="session")
def reference_cases(outside_data):
    """Textbook examples with their answers, by id."""
    cases = json.loads((outside_data / "reference-cases.json").read_bytes())["cases"]
    return {case["id"]: case for case in cases}
