"""`ledger.json`, the record of every claim that a run tested. `docs/claims.md` gives its format."""

import json
import platform
from collections.abc import Sequence
from typing import Any

from reproduce import __version__
from reproduce.ledger.findings import heaviest_first
from reproduce.runner.cache import Cache, cache_key, installed_versions
from reproduce.runner.catalog import Chapter, select
from reproduce.runner.folder import OutputFolder
from reproduce.runner.outcome import Outcome

_RECORDED = ("numpy", "scipy", "sympy", "numba", "cvxpy", "clarabel", "control", "papermill")


def _findings(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    chapters = {outcome.notebook.chapter.name: outcome.notebook.chapter for outcome in outcomes}
    return [
        {"chapter": name, **finding.model_dump(exclude={"text"})}
        for name, chapter in chapters.items()
        for finding in heaviest_first(chapter.declared)
    ]


def ledger_json(outcomes: Sequence[Outcome], complete: bool) -> bytes:
    """The content of `ledger.json`. It is `complete` if it covers every notebook of the book."""
    versions = installed_versions()
    ledger = {
        "format": 1,
        "environment": {
            "reproduce": __version__,
            "python": platform.python_version(),
            "platform": f"{platform.system()} {platform.machine()}",
            **{name: versions.get(name) for name in _RECORDED},
        },
        "complete": complete,
        "findings": _findings(outcomes),
        "claims": [record.model_dump() for outcome in outcomes for record in outcome.records],
    }
    return json.dumps(ledger, indent=1, ensure_ascii=False, allow_nan=False).encode()


def write_ledger(
    chapters: Sequence[Chapter], outcomes: Sequence[Outcome], out: OutputFolder
) -> None:
    """Write `ledger.json` and its figures: these outcomes, and any others that are still fresh."""
    cache = Cache(out.work / "cache")
    known = {outcome.notebook.name: outcome for outcome in outcomes}
    found = [known.get(n.name) or cache.load(n, cache_key(n)) for n in select(chapters)]
    current = [outcome for outcome in found if outcome]
    files = {name: image for outcome in current for name, image in outcome.figures.items()}
    files["ledger.json"] = ledger_json(current, complete=len(current) == len(found))
    out.publish(files, replacing=("figures/",))
