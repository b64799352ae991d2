from reproduce.ledger import cards
from reproduce.ledger.claims import Claim
from reproduce.ledger.verdicts import judge


def record(verdict, title="the drop", **keys):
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
    return judge("toy", claim, 20.0, None, None)


def test_a_card_keeps_the_papers_words_apart_from_ours():
    said = cards.statement(record("assumed", printed=20.0, reason="There is no air."))
    assert said == "*The paper:* A stone falls 20 m. *Our reading:* There is no air."
    assert cards.statement(record("new", expected=20.0)) == "A stone falls 20 m."


def test_our_own_yardstick_is_never_headed_as_printed():
    lines = cards.summary_table([record("new", expected=20.0)]).splitlines()
    assert "Printed" not in lines[0]
    assert lines[2] == "| The drop | (20) | 20 | new |"


def test_a_title_that_starts_with_a_symbol_keeps_its_case():
    assert cards.subject(record("new", "γ rises", expected=20.0)) == "γ rises"
