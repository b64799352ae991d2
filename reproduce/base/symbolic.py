"""The test of a symbolic identity, on which the verdicts about closed forms rest."""

from typing import Any


def vanishes(expression: Any) -> bool:
    """Whether sympy can show a scalar expression to be identically zero."""
    import sympy

    expression = sympy.sympify(expression)
    steps = (sympy.expand, sympy.cancel, sympy.simplify)  # the cheapest first
    return bool(expression == 0 or any(step(expression) == 0 for step in steps))
