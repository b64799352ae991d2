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
Weight = Literal["result", "proof", "typing", "reading"]

DISPUTED = ("corrected", "differs", "reconstructed")  # the verdicts that call for a finding
VALUE = re.compile(r"\[\[([a-z][a-z0-9.-]*)(?::(\d+))?\]\]")  # [[id]] or [[id:index]] in a finding
_ID = r"^[a-z0-9]+([-.][a-z0-9]+)*$"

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

    id: str = Field(pattern=_ID)
    notebook: str
    kind: Kind
    verdict: Verdict
    title: str
    says: str
    reason: str = ""
    fitted: bool = False
    measure: str = ""
    printed: float | list[float] | None = None
    quoted: bool | None = None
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
    def is_quoted(self) -> bool:
        """Whether the printed value stands in the paper. By default, if this file gives it."""
        return self.printed is not None if self.quoted is None else self.quoted

    @property
    def item(self) -> str:
        """Where the claim stands in the paper, such as "Figure 2a"; empty for one of our own."""
        match = re.match(r"([a-z]+)-(a?\d[\da-z.]*)", self.id)
        if not match or match[1] not in _ITEMS:
            return ""
        return f"{_ITEMS[match[1]]} {match[2].capitalize()}"


class Finding(BaseModel):
    """One slip or one open reading, however many claims it touches."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    id: str = Field(pattern=_ID)
    weight: Weight
    title: str
    text: str
    claims: list[str] = Field(min_length=1)


class Claims(BaseModel):
    """A whole `claims.toml`. The notebooks stand in reading order, each with its parameters."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    format: Literal[1] = 1
    title: str
    paper: str = ""
    holds: str = ""
    notebooks: dict[str, dict[str, Parameter]] = {}
    finding: list[Finding] = []
    claim: list[Claim] = []

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        ids = [claim.id for claim in self.claim]
        for what, names in (("claim", ids), ("finding", [each.id for each in self.finding])):
            for name, count in Counter(names).items():
                if count > 1:
                    raise ValueError(f"The {what} '{name}' is declared {count} times")
        for finding in self.finding:
            for name in finding.claims + [name for name, _ in VALUE.findall(finding.text)]:
                if name not in ids:
                    raise ValueError(f"Finding '{finding.id}': {unknown('claim', name, ids)}")
        for claim in self.claim:
            if claim.notebook not in self.notebooks:
                cause = unknown("notebook", claim.notebook, self.notebooks)
                raise ValueError(f"Claim '{claim.id}': {cause}")
        return self

    def of(self, notebook: str) -> dict[str, Claim]:
        """The claims that one notebook must check, by id."""
        return {claim.id: claim for claim in self.claim if claim.notebook == notebook}
