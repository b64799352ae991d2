"""The ledger: every figure, table, closed form and number of a paper is a claim, and is tested."""

from reproduce.ledger.notebook import ClaimError, Ledger

__all__ = ["ClaimError", "Ledger"]
