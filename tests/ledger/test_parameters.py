"""What a parameter admits, what it warns of, and what a rerun is held to."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.base.errors import InputError
from reproduce.ledger import ClaimError, Ledger
from reproduce.ledger.parameters import Parameter, spelt
from tests.toy_book import CLAIMS

ECCENTRICITY = {"default": 0.1, "min": 0.01, "max": 0.2, "at_least": 0, "below": 1}


@pytest.mark.parametrize(
    ("declared", "sensible", "senseless"),
    [
        (ECCENTRICITY, [0, 0.99], [-1e-9, 1]),
        ({"default": 2.0, "min": 1, "max": 3}, [1e-9, 1e9], [0, math.inf, math.nan, True]),
        ({"default": 2, "min": 0, "at_most": 9}, [0, 9], [-1, 10, 1.5]),
        ({"default": 7.0, "min": 5, "max": 9, "at_least": -math.inf}, [-3], [-math.inf]),
        ({"default": [1.0, 1.0], "min": 1, "max": 3}, [[0.5, 9]], [[0, 1], [1]]),
    ],
)
def test_only_what_makes_no_sense_is_refused(declared, sensible, senseless):
    parameter = Parameter(**declared)
    assert [parameter.admit("p", value) for value in sensible] == sensible
    for value in senseless:
        with pytest.raises(InputError, match="Parameter p must be"):
            parameter.admit("p", value)


def test_a_refusal_says_what_would_make_sense():
    with pytest.raises(InputError, match=r"a number of at least 0 and below 1, not 1\.5\.$"):
        Parameter(**ECCENTRICITY).parse("e", "1.5")


@given(st.floats(allow_nan=False, allow_infinity=False, min_value=-1e300, max_value=1e300))
def test_a_value_as_it_is_spelt_can_be_typed_again(value):
    assert Parameter(default=0.0).parse("p", spelt(value)) == pytest.approx(value, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("values", "fails"),
    [({"g": 30.0, "t": 2.0}, True), ({"g": 31.0, "t": 2.0}, False), ({"g": 30.0, "t": 3.0}, False)],
)
def test_a_general_claim_binds_only_where_the_book_tried_it(toy, displayed, values, fails):
    toy.declare(CLAIMS.replace("30 }", "30 }\nt = { default = 2.0 }") + "general = true\n")
    ledger = Ledger("toy/fall", values)
    ledger.check("eq-1", 60)
    card = displayed[-1][0]["text/markdown"]
    assert ("Failed" in card, "Not met with your values" in card) == (fails, not fails)
    if fails:
        with pytest.raises(ClaimError):
            ledger.close()
    else:
        ledger.close()


def test_the_ledger_follows_a_parameter_that_is_changed_after_it_was_opened(toy, displayed):
    namespace = {"g": 10.0}
    ledger = Ledger("toy/fall", namespace)
    namespace["g"] = 99.0
    for _ in range(2):
        ledger.close()  # the unchecked claim is not reached, and that is no failure
    assert ["outside the range" in bundle["text/plain"] for bundle, _ in displayed] == [True]
    namespace["g"] = 10.0
    with pytest.raises(ClaimError, match="never checked"):
        ledger.close()


@pytest.mark.parametrize("typed", ["0,5", (0, 5)], ids=["in a terminal", "in a cell"])
def test_a_decimal_comma_is_named(typed):
    with pytest.raises(InputError, match="decimal point"):
        Parameter(**ECCENTRICITY).admit("e", typed)
