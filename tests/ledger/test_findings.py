import json
import re

import pytest

from reproduce.base.errors import InputError
from reproduce.base.tomlfile import read_toml
from reproduce.ledger.claims import Claims
from reproduce.ledger.findings import opening
from tests.toy_book import CHECK, CLAIMS


def claim(name, verdict, keys):
    return (
        f'[[claim]]\nid = "{name}"\nnotebook = "fall"\nkind = "number"\nverdict = "{verdict}"\n'
        f'title = "{name}"\nsays = "It is so."\nreason = "It is not."\nwhy = "Exact."\n{keys}\n'
    )


def finding(name, weight, claims, text="As follows."):
    keys = f'weight = "{weight}"\ntitle = "About {name}"\ntext = "{text}"\nclaims = {claims}\n'
    return f'[[finding]]\nid = "{name}"\n{keys}'


DECLARED = "\n".join(
    [
        'holds = "The drop."',
        CLAIMS,
        claim("eq-2", "corrected", 'printed = 40\nexpected = 20.123\nunit = "m"'),
        claim("eq-3", "corrected", "printed = 4\nexpected = 2"),
        claim("top", "differs", 'printed = 4\nmethod = "By hand."'),
        claim("eq-4", "reconstructed", "expected = 2"),
        finding("air", "reading", ["eq-1"]),
        finding("blot", "typing", ["eq-4"]),
        finding("half", "result", ["eq-2", "eq-3"], "It falls [[eq-2]] & no more."),
    ]
)


def test_findings_come_heaviest_first_and_keep_their_kinds_apart(toy):
    toy.declare(DECLARED)
    assert opening(read_toml(toy.chapter / "claims.toml", Claims)).splitlines() == [
        "- **What holds.** The drop.",
        "- **What does not hold.** About half.",
        "- **What we could not obtain.** The paper: top.",
        "- **What is only our reading.** About air.",
        "- **Unreadable in our copy.** About blot.",
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("['eq-4']", "['eq-44']", "Finding 'blot': Unknown claim 'eq-44'"),
        ("[[eq-2]]", "[[eq-22]]", "Finding 'half': Unknown claim 'eq-22'"),
        ('id = "blot"', 'id = "air"', "finding 'air' is declared 2 times"),
        ('"typing"', '"grave"', r"finding\[blot\].weight"),
    ],
)
def test_a_faulty_finding_is_named(toy, old, new, message):
    toy.declare(DECLARED.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_toml(toy.chapter / "claims.toml", Claims)


def test_the_book_tells_one_slip_once_with_our_value_and_follows_an_edit(toy):
    checks = "ledger.check('eq-2', 20.123); ledger.check('eq-3', 2); ledger.check('eq-4', 2)"
    toy.fall(
        CHECK, checks, "ledger.check('top', 1, reference=1)", ("ledger.findings()", "findings")
    )
    for title in ("About half", "A half is lost"):
        toy.declare(DECLARED.replace("About half", title))
        result = toy.run("build")
        assert result.returncode == 0, result.stderr
        page = (toy.out / "html/notebooks/toy/fall.html").read_text("utf-8")
        assert re.search(f'corrections.html#finding-toy-half"><span[^>]*>{title}<', page)
        assert title in next(toy.out.glob("html/_downloads/*/fall.ipynb")).read_text("utf-8")
    comment = (toy.out / "html/book/corrections.html").read_text("utf-8")
    assert comment.count("It falls 20.1 m &amp; no more.") == 1
    listed = json.loads((toy.out / "ledger.json").read_bytes())["findings"]
    assert [each["id"] for each in listed] == ["half", "top", "air", "blot"]
