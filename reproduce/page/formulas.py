"""Sympy expressions as displayed mathematics."""

from typing import Any

from reproduce.base.symbolic import vanishes
from reproduce.page.markdown import grid
from reproduce.page.output import emit_markdown


def latex(expression: Any) -> str:
    """TeX for a sympy object, with dots for time derivatives. A string is TeX already."""
    if isinstance(expression, str):
        return expression
    from sympy.physics.vector import vlatex

    return str(vlatex(expression))


def equation(*sides: Any, number: int | str | None = None) -> None:
    """Show sympy objects or TeX strings, joined by equals signs, under the paper's `number`."""
    tag = "" if number is None else rf" \tag{{{number}}}"
    emit_markdown("$$\n" + " = ".join(map(latex, sides)) + tag + "\n$$")


def compare_entries(derived: Any, printed: Any) -> None:
    """Show two sympy matrices entry by entry, with the printed entry wherever it differs."""
    rows = []
    for i in range(derived.rows):
        for j in range(derived.cols):
            same = vanishes(derived[i, j] - printed[i, j])
            copy = "the same" if same else rf"**differs:** $\displaystyle {latex(printed[i, j])}$"
            rows.append([f"({i + 1}, {j + 1})", rf"$\displaystyle {latex(derived[i, j])}$", copy])
    emit_markdown(grid(["Entry", "The derivation gives", "Our copy prints"], rows))
