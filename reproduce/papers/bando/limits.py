"""What the chapter's pages say of a weight that is too extreme for them to fly."""

from reproduce.base.text import number

__all__ = ["extreme_weight"]


def extreme_weight(symbol: str, exponent: float, least: float, most: float) -> str:
    """Why a page stops at this exponent of a weight, in Markdown; empty if it need not.

    `least` and `most` are the exponents between which the page can follow the loop.

    Examples
    --------
    >>> extreme_weight("r", 7, -6, 12)
    ''
    """
    if least <= exponent <= most:
        return ""
    if exponent > most:
        cause = (
            "the error dies away so slowly that this page cannot follow it to its end. The loop is "
            "still stable, but each further unit of the exponent makes it about three times slower"
        )
    else:
        cause = (
            "the weight is too small beside its partner for this page to compute the loop "
            "reliably. In theory the loop is stable for any weight, however small"
        )
    return (
        f"With ${symbol} = {exponent:g}$, {cause}. The page can treat values from "
        f"{number(least)} to {number(most)}."
    )
