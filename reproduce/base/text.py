"""Numbers and names as plain text, fit for a page or a terminal."""

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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


def printable(name: str) -> str:
    """A name from a file on one line, without characters that a terminal would act on."""
    return " ".join("".join(c if c.isprintable() else " " for c in name).split())
