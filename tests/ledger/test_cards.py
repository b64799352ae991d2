import pytest

from reproduce.ledger import cards
from reproduce.ledger.claims import Claim
from reproduce.ledger.verdicts import judge


def record(verdict, title="the drop", passed=None, **keys):
    claim = Claim(
        id="drop",
        notebook="fall",
        kind="number",
        verdict=verdict,
        title=title,
        says="A stone falls 20 m.",
        why="Exact.",
        **keys,
    )
    return judge("toy", claim, 20.0, passed, None)


def test_a_card_keeps_the_papers_words_apart_from_ours():
    said = cards.statement(record("assumed", printed=20.0, reason="There is no air."))
    assert said == "*The paper:* A stone falls 20 m. *Our reading:* There is no air."
    assert cards.statement(record("new", expected=20.0)) == "A stone falls 20 m."


@pytest.mark.parametrize(
    ("keys", "passed", "quoted", "heading", "cell"),
    [
        ({"printed": 20.0}, None, True, "Printed", "20"),
        ({"quoted": True}, 20.0, True, "Printed", "20"),
        ({}, 20.0, False, "Compared with", "from the printed formula: 20"),
        (
            {"printed": 20.0, "quoted": False},
            None,
            False,
            "Compared with",
            "from the printed formula: 20",
        ),
        ({"expected": 25.0, "compare": "at_most"}, None, False, "Compared with", "our bound: ≤ 25"),
        ({"expected": 20.0, "quoted": True}, None, False, "Compared with", "expected: 20"),
    ],
)
def test_only_a_number_of_the_paper_is_called_printed(keys, passed, quoted, heading, cell):
    found = record("reproduced", passed=passed, **keys)
    header, _, row = cards.summary_table([found]).splitlines()
    assert found.quoted == quoted
    assert header == f"| Claim | {heading} | Ours | Verdict |"
    assert row == f"| The drop | {cell} | 20 | Reproduced |"
    assert ("Printed" in cards.evidence(found)) == quoted


def test_a_card_says_when_a_value_was_fitted():
    card = cards.notebook_card(record("assumed", printed=20.0, reason="g is 10.", fitted=True))
    assert "Reproduced, given an assumption" in card
    assert "fitted to the paper's result:* g is 10." in card


def test_a_title_that_starts_with_a_symbol_keeps_its_case():
    assert cards.subject(record("new", "γ rises", expected=20.0)) == "γ rises"
