"""The result of testing one claim, as it travels from a notebook to `ledger.json`."""

from typing import Any

from pydantic import BaseModel

from reproduce.ledger.claims import Claim, Kind, Verdict


class Record(BaseModel):
    """One entry of `ledger.json`. `docs/claims.md` describes each key."""

    chapter: str
    id: str
    kind: Kind
    verdict: Verdict
    holds: bool = False
    applicable: bool = True
    reached: bool = True
    binding: bool = True
    printed: Any = None
    quoted: bool = False
    ours: Any = None
    reference: Any = None
    unit: str
    notebook: str
    cell: int | None = None
    image: str | None = None
    item: str
    title: str
    says: str
    reason: str
    fitted: bool = False
    measure: str
    method: str
    tolerance: str = ""
    why: str
    shown: dict[str, str] = {}
    failure: str = ""

    @classmethod
    def of(cls, chapter: str, claim: Claim, **results: Any) -> "Record":
        """A record that repeats what `claim` declares, with the `results` of its test."""
        declared = claim.model_dump(exclude={"notebook", "tolerance"})
        declared |= {"item": claim.item, "quoted": claim.is_quoted and claim.printed is not None}
        place = {"chapter": chapter, "notebook": f"{chapter}/{claim.notebook}"}
        return cls.model_validate(declared | place | results)

    @property
    def tested(self) -> bool:
        return self.applicable and self.reached

    @property
    def failed(self) -> bool:
        return self.tested and self.binding and not self.holds

    @property
    def anchor(self) -> str:
        """The label of the claim's card in the book."""
        return f"claim-{self.chapter}-{self.id}".replace(".", "-")
