"""An executed notebook as a MyST page.

The notebooks hold only what JupyterLab understands. Here their outputs become the book's own
elements: prose that search can find, captioned figures, linked verdict cards and folded solutions.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from reproduce.ledger.record import Record
from reproduce.page.markdown import escape
from reproduce.publish.checks import checks
from reproduce.publish.myst import directive, fold, with_boxes
from reproduce.publish.reading_time import minutes, rounded
from reproduce.runner.catalog import Cell, joined, tags
from reproduce.runner.outcome import Outcome, image_path, is_exit, notes

_PLOTLY = "application/vnd.plotly.v1+json"
_ANSWER = re.compile(r"\.check\(\s*\d+,")  # the cell in which a student answers an exercise


def _figure(outcome: Outcome, output: dict[str, Any]) -> Iterator[str]:
    figure = notes(output)["figure"]
    if plot := output["data"].get(_PLOTLY):
        data = json.dumps(plot, separators=(",", ":")).replace("<", r"\u003c")
        script = f'<script type="application/json" class="live-figure">{data}</script>'
        yield directive("raw", "html", script)
    image = "/" + image_path(outcome.notebook, figure["name"])
    style = {"figclass": "colour-map"} if figure.get("colour_map") else {}
    yield directive("figure", image, figure["caption"], alt=figure["alt"], width="100%", **style)


def _output(outcome: Outcome, output: dict[str, Any]) -> Iterator[str]:
    noted = notes(output)
    data = output.get("data", {})
    if "figure" in noted:
        yield from _figure(outcome, output)
    elif "stop" in noted:
        yield directive("admonition", "The page ends here", joined(data["text/plain"]))
    elif "image/png" in data:
        image = f"data:image/png;base64,{''.join(joined(data['image/png']).split())}"
        yield directive("image", image, alt="A figure drawn by the cell above.")
    elif "text/markdown" in data:
        yield with_boxes(joined(data["text/markdown"]))
    elif "text/latex" in data:
        formula = joined(data["text/latex"]).strip("$ \n").removeprefix(r"\displaystyle")
        yield f"$$\n{formula}\n$$"
    else:
        error = f"{output['ename']}: {output['evalue']}" if "ename" in output else ""
        text = error or joined(output.get("text") or data.get("text/plain", ""))
        yield directive("code-block", "text", text.rstrip(), **{"class": "printout"})


def _kind(output: dict[str, Any]) -> str:
    return next((kind for kind in ("claims", "figure") if kind in notes(output)), "")


def _shown_elsewhere(output: dict[str, Any]) -> bool:
    """A caption stands in its figure, and a rerun's notice at the top of its page."""
    return bool({"caption", "notice"} & notes(output).keys()) or is_exit(output)


def _folded_code(source: str, code: str, default: str) -> str:
    """A comment in the first line names the fold, as it does a collapsed cell in JupyterLab."""
    if comment := re.match(r"# (.*)\n(?!#)", source):
        default = f"Code · {escape(comment[1].rstrip('.'))}"
    return directive("only", "html", fold(default, code))


def _code_cell(outcome: Outcome, cell: Cell) -> Iterator[str]:
    """Hidden code goes beneath its figure, or else into the fold of its checks, or else on top."""
    source = joined(cell["source"])
    code = directive("code-block", "ipython3", source)
    outputs = [output for output in cell.get("outputs", []) if not _shown_elsewhere(output)]
    groups = [(kind, list(group)) for kind, group in groupby(outputs, _kind)]
    hidden = "hide-input" in tags(cell)
    homes = [i for home in ("claims", "figure") for i, (k, _) in enumerate(groups) if k == home]
    home = homes[-1] if hidden and homes else None
    if hidden and home is None:
        imports = re.match("(import|from) ", source)
        yield _folded_code(source, code, "Imports and set-up" if imports else "Code for this step")
    elif "parameters" in tags(cell):
        yield directive("code-block", "ipython3", source, caption="Parameters that you can change")
    elif _ANSWER.search(source):
        yield directive("only", "html", code)
    elif not hidden and "remove-input" not in tags(cell):
        yield code
    for index, (kind, group) in enumerate(groups):
        if kind == "claims":
            records = {record.id: record for record in outcome.records}
            claims = [claim for output in group for claim in notes(output)["claims"]]
            tested = [records.get(claim["id"]) or Record(**claim) for claim in claims]
            yield checks(tested, code if index == home else "")
            continue
        for output in group:
            yield from _output(outcome, output)
        if index == home:
            yield _folded_code(source, code, "Code for this figure")


def _cell(outcome: Outcome, cell: Cell, generated: Mapping[str, str]) -> Iterator[str]:
    source = joined(cell["source"])
    if replaced := [tag for tag in tags(cell) if tag in generated]:
        yield generated[replaced[0]]
    elif cell["cell_type"] == "markdown":
        yield with_boxes(source)
    elif cell["cell_type"] == "code" and source.strip():
        yield from _code_cell(outcome, cell)


def with_page_links(markdown: str) -> str:
    """A link to a notebook leads to its page."""
    return re.sub(r"(\]\([^):\s]+)\.ipynb\)", r"\1.md)", markdown)


def notebook_page(
    outcome: Outcome, scorecard: str = "", findings: str = "", links: Sequence[str] = ()
) -> str:
    """One notebook's page. `scorecard` and any `findings` replace the cells with those tags.

    `links` join the line under its title.
    """
    generated = {"scorecard": scorecard} | ({"findings": findings} if findings else {})
    blocks: list[str] = []
    for solution, cells in groupby(outcome.executed["cells"], lambda c: "solution" in tags(c)):
        text = "\n\n".join(block for cell in cells for block in _cell(outcome, cell, generated))
        if solution:
            text = directive("dropdown", "Solution", text, class_container="solution")
        blocks.append(text)
    page = with_page_links("\n\n".join(blocks))

    notebook = outcome.notebook
    offer = " · ".join(
        [
            f"About {rounded(minutes(outcome))} minutes to read",
            f"{{download}}`Download this notebook </downloads/{notebook.name}.ipynb>`",
            *links,
            f"`reproduce run {notebook.name}`",
        ]
    )
    offer = directive("only", "html", directive("container", "notebook-links", offer))
    if not page.startswith("# "):
        page = f"# {escape(notebook.stem)}\n\n{page}"
    title, _, rest = page.partition("\n")
    return f"{title}\n\n{offer}\n{rest}\n"
