import pytest

from reproduce.base.errors import InputError
from reproduce.base.tomlfile import read_toml
from reproduce.ledger import ClaimError, Ledger
from reproduce.ledger.claims import Claims
from reproduce.ledger.parameters import Parameter
from tests.toy_book import CLAIMS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r", "\n\n"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "claims.toml"
    path.write_bytes(CLAIMS.replace("stone", "café").replace("\n", newline).encode(encoding))
    declared = read_toml(path, Claims)
    assert (declared.title, declared.claim[0].printed) == ("A falling café", 20)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "tolerance",
            "tolerence",
            r"claim\[eq-1\]: Unknown key 'tolerence'. Did you mean 'tolerance'",
        ),
        ("max = 30", "maks = 30", "notebooks.fall.g: Unknown key 'maks'. Did you mean 'max'"),
        ("0.5", "nan", "tolerance"),
        ('why = "Half of the last digit."', "", "why: This key is missing"),
        ('"reproduced"', '"assumed"', "needs a reason"),
        ('notebook = "fall"', 'notebook = "fell"', "Did you mean 'fall'"),
        ("printed = 20", "printed = 20,5", "line 15"),
        ("stone", "café", "line 1: not Unicode"),
    ],
)
def test_a_fault_is_placed_and_explained(tmp_path, old, new, message):
    path = tmp_path / "claims.toml"
    path.write_bytes(CLAIMS.replace(old, new).encode("cp1252"))
    with pytest.raises(InputError, match=message):
        read_toml(path, Claims)


@pytest.mark.parametrize(
    ("default", "text", "value"),
    [(7.0, "1e1", 10.0), (7, "1e1", 10), (True, "False", False), ([1.0, 2.0], "[3, -4]", [3, -4])],
)
def test_text_takes_the_type_of_the_default(default, text, value):
    parsed = Parameter(default=default).parse("r", text)
    assert (parsed, type(parsed)) == (value, type(default))


@pytest.mark.parametrize(("default", "text"), [(7, "1.5"), (True, "2"), ([1.0, 2.0], "3")])
def test_text_of_another_type_is_refused_by_name(default, text):
    with pytest.raises(InputError, match="Parameter r must be"):
        Parameter(default=default).parse("r", text)


def test_a_changed_parameter_sets_aside_only_the_claims_about_the_printed_case(toy, displayed):
    ledger = Ledger("toy/fall", {"g": 12.0})
    ledger.check("eq-1", 24)
    ledger.close()
    assert "Not applicable" in displayed[0][0]["text/markdown"]

    toy.declare(CLAIMS + "general = true\n")
    ledger = Ledger("toy/fall", {"g": 12.0})
    ledger.check("eq-1", 24)
    with pytest.raises(ClaimError, match="found 24 m"):
        ledger.close()
