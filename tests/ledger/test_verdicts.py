import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from reproduce.ledger.claims import Claim
from reproduce.ledger.verdicts import judge

x = sp.Symbol("x")


def record(verdict, ours, shown=None, reference=None, **declared):
    words = dict.fromkeys(("notebook", "title", "says", "reason", "why"), "a")
    method = {"method": "another"} if reference is not None or verdict == "differs" else {}
    fields = {"id": "eq-1", "kind": "number", "verdict": verdict, "tolerance": 0.1}
    return judge("toy", Claim(**words | method | fields | declared), ours, shown, reference)


@pytest.mark.parametrize(
    ("verdict", "printed", "ours", "reference", "holds"),
    [
        ("reproduced", 1, 1.05, None, True),
        ("reproduced", 1, 1.2, None, False),
        ("reproduced", 1, 1.05, 2, False),
        ("assumed", 1, 0.95, None, True),
        ("assumed", 1, 0.8, None, False),
        ("corrected", 1, 2, 2, True),
        ("corrected", 2, 2, 2, False),  # the printed form was right
        ("corrected", 1, 3, 2, False),  # so is ours wrong
        ("corrected", None, 2, 2, False),
        ("differs", 1, 2, 2, True),
        ("differs", 2, 2, 2, False),  # we obtain it after all
        ("differs", 1, 2, 3, False),  # our two methods disagree
        ("differs", 1, 2, None, False),
        ("reconstructed", None, 2, 2, True),
        ("reconstructed", None, 2, 3, False),
        ("new", None, 2, 2, True),
        ("new", None, 2, 3, False),
        ("new", None, 2, None, False),  # nothing to test it against
    ],
)
def test_each_verdict_is_tested(verdict, printed, ours, reference, holds):
    assert record(verdict, ours, printed, reference).holds is holds


@pytest.mark.parametrize("bad", [np.nan, np.inf, sp.nan, [1, np.nan], [], "1", 1j])
@pytest.mark.parametrize("verdict", ["reproduced", "corrected", "differs"])
def test_what_is_not_a_number_neither_agrees_nor_disagrees(verdict, bad):
    printed = 2 if verdict == "reproduced" else 1
    assert record(verdict, 2, printed, 2).holds
    for values in ((bad, printed, 2), (2, bad, 2), (2, printed, bad)):
        assert not record(verdict, *values).holds


def test_one_wrong_entry_fails_an_array_and_is_the_one_reported():
    result = record("reproduced", [1, 2.5, 3], printed=[1.0, 2.0, 3.0])
    assert result.failure == "expected 2 as printed (tolerance 0.1), found 2.5"


def test_shapes_are_not_broadcast_into_agreement():
    assert not record("reproduced", [[1], [1]], [1, 1]).holds


def test_formulas_must_be_identical_not_merely_close():
    assert record("reproduced", sp.sin(x) ** 2, 1 - sp.cos(x) ** 2, tolerance=0).holds
    assert not record("reproduced", x, x + sp.Rational(1, 10**30), tolerance=0).holds


@given(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6))
def test_equality_is_both_bounds_at_once(ours, bound):
    held = {
        c: record("new", ours, expected=bound, compare=c).holds for c in ("at_most", "at_least")
    }
    assert held["at_most"] == (ours - bound <= 0.1)
    assert record("new", ours, expected=bound).holds == all(held.values())


def test_a_relative_tolerance_scales_with_the_target():
    assert record("reproduced", 1090, 1000, relative=True).holds
    assert not record("reproduced", 0.00112, 0.001, relative=True).holds


def test_a_printed_number_keeps_every_digit():
    shown = record("reproduced", 141.59864, printed=141.5985).shown
    assert shown == {"ours": "141.5986", "printed": "141.5985"}
