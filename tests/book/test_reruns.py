"""A seeded sample of the reruns that `maintenance.vary_parameters` makes in full."""

import pytest

from maintenance.vary_parameters import Trial, faults, run, sample
from reproduce.runner.cache import Cache, cache_key
from reproduce.runner.catalog import load_chapters, select
from reproduce.runner.folder import OutputFolder

pytestmark = pytest.mark.book

NOTEBOOKS = {notebook.name: notebook for notebook in select(load_chapters())}
FIRST_TRIED = [
    Trial(NOTEBOOKS["wang/rendezvous"], {"distance": 5.0}),
    Trial(NOTEBOOKS["foundations/beyond-hcw"], {"inclination_deg": 90.0}),
]


@pytest.mark.parametrize("trial", FIRST_TRIED + sample([*NOTEBOOKS.values()], 8, seed=0), ids=str)
def test_a_rerun_finishes_and_its_general_claims_hold(built, trial):
    out = OutputFolder(built)
    printed = Cache(out.work / "cache").load(trial.notebook, cache_key(trial.notebook))
    assert faults(trial, run(trial, out), printed) == []
