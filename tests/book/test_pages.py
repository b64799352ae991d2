"""The built book, opened from disk in a real browser."""

import json
import re

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe

from reproduce import __version__
from reproduce.publish.reference import declared_modules, page_of
from reproduce.runner.catalog import load_chapters, select
from reproduce.runner.contents import manual_pages
from tests.book.browsing import LAPTOP, PHONE, opened
from tests.toy_book import ROOT

pytestmark = pytest.mark.book

PAGES = [f"book/{path.stem}" for path in sorted(ROOT.glob("book/*.md"))]
PAGES += [f"docs/{name.removesuffix('.md')}" for name in manual_pages()]
PAGES += [page_of(f"reproduce.{name}") for name in ("orbit", "control", "papers.fang.example")]
PAGES += [f"notebooks/{notebook.name}" for notebook in select(load_chapters())]

BAD_TEX = """() => [...document.querySelectorAll("article .math")]
    .filter(m => !m.querySelector("mjx-container")
        || m.querySelector('mjx-merror, mjx-mtext[style*="red"]'))
    .map(m => m.textContent)"""
PROSE = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    const verbatim = "pre, code, script, .sig, .math, .plotly-graph-div";
    copy.querySelectorAll(verbatim).forEach(e => e.remove());
    return copy.textContent;
}"""
# A formula's box scrolls, and so cuts off any ink that rounding puts above it.
CLIPPED_OR_WIDE = """() => [...document.querySelectorAll("article div.math mjx-container")]
    .filter(box => box.checkVisibility())
    .filter(box => [box, box.parentNode].some(each => each.scrollWidth > each.clientWidth + 1)
        || box.firstChild.getBoundingClientRect().top < box.getBoundingClientRect().top + 3)
    .map(box => box.textContent)"""
STARTS_OFF_SCREEN = """() => [...document.querySelectorAll("article div.math")]
    .filter(box => box.checkVisibility())
    .filter(box => box.querySelector("mjx-c").getBoundingClientRect().left < 0)
    .map(box => box.textContent)"""
CROWDED_TABLES = """() => [...document.querySelectorAll("article table")]
    .filter(table => table.checkVisibility())
    .filter(table => table.scrollWidth > table.clientWidth
        || [...table.querySelectorAll("td")].some(cell =>
            cell.offsetWidth < 100 && cell.innerText.split(" ").length > 6))
    .map(table => table.innerText.slice(0, 80))"""
OPEN_WITHOUT_NEWS = """() => [...document.querySelectorAll(".claim")]
    .filter(card => card.checkVisibility() && !card.matches(".claim-corrected, .claim-differs"))
    .map(card => card.id)"""
# The letters of formulas, folded code and the later rows of long tables are most of a page's
# elements. They would slow the accessibility audit, and show it nothing new.
THIN_OUT = """() => {
    const formulas = [...document.querySelectorAll("mjx-math")];
    for (const [math, width] of formulas.map(math => [math, math.offsetWidth])) {
        math.style.width = `${width}px`;
        math.replaceChildren();
        math.nextSibling?.remove();
    }
    const spare = "details:not([open]) .highlight, .claims tr:nth-child(n + 21)";
    document.querySelectorAll(spare).forEach(element => element.remove());
}"""
DRAWN = "plot => JSON.stringify(plot.data.map(trace => [trace.x, trace.y, trace.z]))"


def violations(page, *rules):
    options = {"preload": False, "resultTypes": ["violations"]}
    options |= {"runOnly": list(rules)} if rules else {}
    found = Axe().run(page, context="article", options=options).response["violations"]
    serious = [v for v in found if v["impact"] in ("serious", "critical")]
    return [(v["id"], v["nodes"][0]["html"][:200]) for v in serious]


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works_offline_in_both_themes_and_on_a_phone(browser, built, name):
    with opened(browser, built, f"{name}.html", **LAPTOP) as page:
        assert page.evaluate(BAD_TEX) == []
        assert page.evaluate(CLIPPED_OR_WIDE) == []
        assert page.evaluate(OPEN_WITHOUT_NEWS) == []
        assert page.get_by_text(f"Version {__version__}").is_visible()
        assert not re.findall(
            r".{0,30}(?:\$|\\[a-z]+\{|\*\*|np\.float).{0,30}", page.evaluate(PROSE)
        )
        for image in page.locator("article img").all():
            alt = image.get_attribute("alt")
            assert len(alt.split()) > 4, alt

        plots = page.locator(".plotly-graph-div").all()
        assert len(plots) == page.locator("script.live-figure").count()
        for plot in plots:
            assert plot.bounding_box()["height"] < 700 - 100  # less the theme's bar and the hint
            ticks = plot.locator(".slider-labels text")
            assert len(set(ticks.all_text_contents())) > 1
            assert ticks.first.bounding_box()["height"] > 10
            rail = plot.locator(".slider-rail-touch-rect")
            active, before = plot.evaluate("p => p.layout.sliders[0].active"), plot.evaluate(DRAWN)
            far_end = 3 if active else rail.bounding_box()["width"] - 3
            rail.click(position={"x": far_end, "y": 12}, force=True)
            moved = f"([plot, before]) => ({DRAWN})(plot) !== before"
            page.wait_for_function(moved, arg=[plot.element_handle(), before])

        page.add_style_tag(content="* { transition: none !important }")
        page.set_viewport_size(PHONE["viewport"])
        page.wait_for_function("document.documentElement.scrollWidth <= 390", timeout=20_000)
        page.evaluate("() => fitToWindow()")
        assert page.evaluate(STARTS_OFF_SCREEN) == []
        assert page.evaluate(CROWDED_TABLES) == []
        page.evaluate(THIN_OUT)
        assert violations(page) == []
        if name.startswith(("book/", "notebooks/wang/")):  # between them they use every style
            page.evaluate("document.documentElement.dataset.theme = 'dark'")
            assert violations(page, "color-contrast") == []


def test_no_name_makes_a_page_of_the_library_wider_than_a_phone(browser, built):
    def longest_word(module):
        page = (built / "html" / f"{page_of(module)}.html").read_text("utf-8")
        text = re.sub("<[^>]+>", "", page.partition("<article")[2].partition("</article>")[0])
        return max(map(len, re.findall(r"[\w.]+", text)))

    widths = {}
    for module in sorted(declared_modules(), key=longest_word)[-10:]:
        with opened(browser, built, f"{page_of(module)}.html", **PHONE) as page:
            widths[module] = page.evaluate("document.documentElement.scrollWidth")
    assert {module: width for module, width in widths.items() if width > 390} == {}


def test_search_and_the_phone_menu_work_from_disk(browser, built):
    with opened(browser, built, "search.html?q=Riccati", **PHONE) as page:
        page.locator("#search-results a[href*='bando/derive']").first.wait_for()
        page.locator("button.primary-toggle:visible").first.click()
        page.get_by_role("link", name="Scorecard", exact=True).first.click()
        page.wait_for_url("**/scorecard.html")


def test_the_scorecard_links_every_claim_to_its_card(built):
    scorecard = (built / "html/book/scorecard.html").read_text("utf-8")
    for claim in json.loads((built / "ledger.json").read_bytes())["claims"]:
        page = f"notebooks/{claim['notebook']}.html"
        anchor = f"claim-{claim['chapter']}-{claim['id']}".replace(".", "-")
        assert f'href="../{page}#{anchor}"' in scorecard
        assert f'id="{anchor}"' in (built / "html" / page).read_text("utf-8")
        assert claim["kind"] != "figure" or (built / claim["image"]).is_file()


def test_every_notebook_can_be_downloaded_and_every_chapter_has_a_live_figure(built):
    total = 0
    for chapter in load_chapters():
        live = 0
        for notebook in chapter.notebooks:
            page = built / "html/notebooks" / f"{notebook.name}.html"
            text = page.read_text("utf-8")
            link = re.search(r'href="([^"]+\.ipynb)"', text)[1]
            copy = nbformat.read(page.parent / link, as_version=4)
            nbformat.validate(copy)
            own = [cell.source for cell in copy.cells if cell.id != "package-check"]
            assert own == [cell["source"] for cell in notebook.cells]
            live += text.count('class="live-figure"')
        assert live, chapter.name
        total += live
    assert total >= 10
