"""The format of `claims.toml`, which declares a chapter's notebooks and claims."""

import re
from collections import Counter
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from reproduce.base.errors import unknown
from reproduce.ledger.parameters import Parameter

Kind = Literal["figure", "table", "equation", "number", "theorem"]
Verdict = Literal["reproduced", "assumed", "corrected", "differs", "reconstructed", "new"]
Relation = Literal["equal", "at_most", "at_least"]

_ITEMS = {
    "fig": "Figure",
    "table": "Table",
    "eq": "Equation",
    "thm": "Theorem",
    "lem": "Lemma",
    "cor": "Corollary",
    "prop": "Proposition",
    "rem": "Remark",
    "def": "Definition",
    "ex": "Example",
    "sec": "Section",
    "claim": "Claim",
    "assumption": "Assumption",
}


class Claim(BaseModel):
    """One statement that a run tests. `docs/claims.md` describes each key."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    id: str = Field(pattern=r"^[a-z0-9]+([-.][a-z0-9]+)*$")
    notebook: str
    kind: Kind
    verdict: Verdict
    title: str
    says: str
    reason: str = ""
    measure: str = ""
    printed: float | list[float] | None = None
    expected: float | list[float] | None = None
    unit: str = ""
    compare: Relation = "equal"
    tolerance: float = Field(default=0.0, ge=0)
    reference_tolerance: float | None = Field(default=None, ge=0)
    relative: bool = False
    why: str = Field(min_length=1)
    method: str = ""
    figure: str = ""
    general: bool = False

    @model_validator(mode="after")
    def _explains_itself(self) -> Self:
        if self.verdict not in ("reproduced", "new") and not self.reason:
            raise ValueError(f"The verdict '{self.verdict}' needs a reason")
        if self.verdict == "differs" and not self.method:
            raise ValueError("The verdict 'differs' needs a second method")
        if self.verdict in ("new", "reconstructed") and self.printed is not None:
            raise ValueError(f"A claim that is '{self.verdict}' has no printed value; use expected")
        both = self.printed is not None and self.expected is not None
        if both and self.verdict != "corrected":
            raise ValueError("Give printed or expected, not both")
        return self

    @property
    def item(self) -> str:
        """Where the claim stands in the paper, such as "Figure 2a"; empty for one of our own."""
        match = re.match(r"([a-z]+)-(a?\d[\da-z.]*)", self.id)
        if not match or match[1] not in _ITEMS:
            return ""
        return f"{_ITEMS[match[1]]} {match[2].capitalize()}"


class Claims(BaseModel):
    """A whole `claims.toml`. The notebooks stand in reading order, each with its parameters."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    format: Literal[1] = 1
    title: str
    notebooks: dict[str, dict[str, Parameter]] = {}
    claim: list[Claim] = []

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        for name, count in Counter(claim.id for claim in self.claim).items():
            if count > 1:
                raise ValueError(f"The claim '{name}' is declared {count} times")
        for claim in self.claim:
            if claim.notebook not in self.notebooks:
                cause = unknown("notebook", claim.notebook, self.notebooks)
                raise ValueError(f"Claim '{claim.id}': {cause}")
        return self

    def of(self, notebook: str) -> dict[str, Claim]:
        """The claims that one notebook must check, by id."""
        return {claim.id: claim for claim in self.claim if claim.notebook == notebook}
