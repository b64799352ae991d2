"""Small pieces of Markdown that JupyterLab and the book both understand."""

import re
from collections.abc import Iterable, Sequence

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MATHEMATICS = re.compile(r"(\$[^$]+\$)")


def number(value: float, digits: int = 4) -> str:
    """A number to `digits` significant figures, as a reader would write it.

    Examples
    --------
    >>> number(-0.00019034), number(74943.2), number(25.40475, 5)
    ('−1.903 × 10⁻⁴', '74943', '25.405')
    """
    if value == 0:
        return "0"
    mantissa, marker, power = f"{value:.{digits - 1}e}".partition("e")
    if not marker:  # NaN or infinity
        text = mantissa
    elif -3 <= int(power) < 7:
        text = f"{value:.{max(digits - 1 - int(power), 0)}f}"
        if "." in text and float(text) == float(f"{value:.12g}"):  # else the zeros are significant
            text = text.rstrip("0").rstrip(".")
    else:
        mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
        text = f"{mantissa} × 10{str(int(power)).translate(_SUPERSCRIPTS)}"
    return text.replace("-", "−")


def escape(text: str) -> str:
    """`text` on one line, with nothing left that Markdown or HTML would act on."""
    escaped = re.sub(r"([\\`*_\[\]{}|#$~])", r"\\\1", " ".join(text.split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def plain(text: str) -> str:
    """Like `escape`, but mathematics between dollar signs stays mathematics."""
    pieces = _MATHEMATICS.split(" ".join(text.split()))
    for index, piece in enumerate(pieces):
        if index % 2:
            pieces[index] = piece.replace("<", r"\lt ").replace(">", r"\gt ").replace(" $", "$")
        else:
            pieces[index] = re.sub(r"\S+", lambda word: escape(word[0]), piece)
    return "".join(pieces)


def _cell(text: str) -> str:
    """A bar would end the cell, so inside mathematics it is spelt out."""
    return _MATHEMATICS.sub(
        lambda match: match[0].replace(r"\|", r"\Vert{}").replace("|", r"\vert{}"), text
    )


def grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose cells are Markdown already."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(_cell, line)) + " |" for line in lines)
