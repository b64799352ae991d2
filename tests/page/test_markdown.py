import html

from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from reproduce.page import number
from reproduce.page.markdown import escape, grid, plain, without_links


@given(st.text("ab <>&*_`[]()!\\|#{}$~;/", min_size=1))
def test_escaped_text_renders_as_itself(text):
    rendered = MarkdownIt().renderInline(escape(text))
    assert "<" not in rendered
    assert html.unescape(rendered) == " ".join(text.split())


@given(st.floats(1e-300, 1e300))
def test_a_written_number_reads_back_to_its_digits(value):
    table = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    read = float(number(value).replace(" × 10", "e").translate(table))
    assert abs(read / value - 1) <= 5.001e-4


def test_mathematics_survives_in_text_and_in_a_table():
    assert plain("a_b $x_1 < 2$") == r"a\_b $x_1 \lt  2$"
    assert grid(["$|x|$"], []).startswith(r"| $\vert{}x\vert{}$ |")


def test_links_stay_in_code_and_where_they_are_wanted():
    code = "```markdown\n[a](a.md)\n```\n"
    assert without_links(f"{code}[b](b.md#x) [c](c.md#y)", keep=("c.md",)) == f"{code}b [c](c.md#y)"
