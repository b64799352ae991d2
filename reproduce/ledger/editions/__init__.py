"""What the notebooks of each released edition checked, so that their copies keep running.

A notebook tells its ledger which edition it was written for. `N.json` holds a digest of the test of
each claim in edition N. Where today's digest differs, the claim has been retired or revised, and an
old copy is no longer held to it.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from reproduce.ledger.claims import Claim

STRICT = "REPRODUCE_STRICT"  # the build sets this variable: no notebook is then an old copy

_TEST = (
    *("verdict", "printed", "expected", "unit", "compare"),
    *("tolerance", "reference_tolerance", "relative", "general"),
)


def edition_file(edition: int) -> Path:
    return Path(__file__).with_name(f"{edition}.json")


def digests(claims: Mapping[str, Claim]) -> dict[str, str]:
    """For each claim, a digest of what it demands. A change of wording leaves it as it is."""
    demands = {n: [bool(c.method), *(getattr(c, key) for key in _TEST)] for n, c in claims.items()}
    return {n: hashlib.sha256(json.dumps(d).encode()).hexdigest()[:8] for n, d in demands.items()}


def released_digests(notebook: str, edition: int) -> dict[str, str] | None:
    """Those of a notebook in a released edition, or `None` if no release had such a notebook."""
    if os.environ.get(STRICT) or not edition_file(edition).is_file():
        return None
    found: dict[str, str] | None = json.loads(edition_file(edition).read_bytes()).get(notebook)
    return found
