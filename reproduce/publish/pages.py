"""An executed notebook as a MyST page.

The notebooks hold only what JupyterLab understands. Here their outputs become the book's own
elements: prose that search can find, captioned figures, linked verdict cards and folded solutions.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from reproduce.ledger import cards
from reproduce.ledger.record import Record
from reproduce.page.markdown import escape, plain
from reproduce.runner.catalog import Cell, joined, tags
from reproduce.runner.outcome import Outcome, image_path, notes

_PLOTLY = "application/vnd.plotly.v1+json"


def directive(name: str, argument: str = "", body: str = "", /, **options: str) -> str:
    """A MyST directive, fenced by more tildes than any run inside. Backticks would bar roles."""
    fence = "~" * max([3, *(len(run) + 1 for run in re.findall("~+", body))])
    lines = [
        f":{key.replace('_', '-')}: {json.dumps(v, ensure_ascii=False)}"
        for key, v in options.items()
    ]
    return "\n".join([f"{fence}{{{name}}} {argument}".rstrip(), *lines, "", body, fence])


def verdict_badge(record: Record) -> str:
    return f"{{verdict}}`{cards.status(record)}`"


def with_measure(name: str, record: Record) -> str:
    """A row's name, and beneath it what the row's numbers measure."""
    return f"{name} [{plain(record.measure)}]{{.measure}}" if record.measure else name


def _card(record: Record) -> str:
    body = [cards.statement(record), cards.evidence(record)]
    if record.applicable:
        body.append(directive("container", "small-print", cards.small_print(record)))
    return directive(
        "admonition",
        f"{verdict_badge(record)} {cards.subject(record)}",
        "\n\n".join(body),
        **{"class": f"claim claim-{cards.status(record).split()[0]}", "name": record.anchor},
    )


def _claims(records: Sequence[Record]) -> str:
    """One card, or a table with the cards folded beneath it."""
    if len(records) == 1:
        return _card(records[0])
    table = cards.summary_table(records, lambda r: with_measure(cards.subject(r), r), verdict_badge)
    details = "\n\n".join(map(_card, records))
    folded = directive("dropdown", "How each was tested", details, class_container="folded")
    return f"{table}\n\n{folded}"


def _figure(outcome: Outcome, output: dict[str, Any]) -> Iterator[str]:
    figure = notes(output)["figure"]
    if plot := output["data"].get(_PLOTLY):
        data = json.dumps(plot, separators=(",", ":")).replace("<", r"\u003c")
        script = f'<script type="application/json" class="live-figure">{data}</script>'
        yield directive("raw", "html", script)
    image = "/" + image_path(outcome.notebook, figure["name"])
    yield directive("figure", image, figure["caption"], alt=figure["alt"], width="100%")


def _output(outcome: Outcome, output: dict[str, Any]) -> Iterator[str]:
    noted = notes(output)
    data = output.get("data", {})
    if "claims" in noted:
        records = {record.id: record for record in outcome.records}
        yield _claims([records.get(c["id"]) or Record(**c) for c in noted["claims"]])
    elif "figure" in noted:
        yield from _figure(outcome, output)
    elif "caption" in noted:
        return
    elif "image/png" in data:
        image = f"data:image/png;base64,{''.join(joined(data['image/png']).split())}"
        yield directive("image", image, alt="A figure drawn by the cell above.")
    elif "text/markdown" in data:
        yield joined(data["text/markdown"])
    elif "text/latex" in data:
        formula = joined(data["text/latex"]).strip("$ \n").removeprefix(r"\displaystyle")
        yield f"$$\n{formula}\n$$"
    else:
        error = f"{output['ename']}: {output['evalue']}" if "ename" in output else ""
        text = error or joined(output.get("text") or data.get("text/plain", ""))
        yield directive("code-block", "text", text.rstrip(), **{"class": "printout"})


def _cell(outcome: Outcome, cell: Cell, generated: Mapping[str, str]) -> Iterator[str]:
    source = joined(cell["source"])
    if replaced := [tag for tag in tags(cell) if tag in generated]:
        yield generated[replaced[0]]
    elif cell["cell_type"] == "markdown":
        yield source
    elif cell["cell_type"] == "code" and source.strip():
        code = directive("code-block", "ipython3", source)
        if "hide-input" in tags(cell):
            folded = directive("dropdown", "Show the code", code, class_container="folded")
            yield directive("only", "html", folded)
        elif "remove-input" not in tags(cell):
            yield code
        for output in cell.get("outputs", []):
            yield from _output(outcome, output)


def notebook_page(outcome: Outcome, scorecard: str = "", findings: str = "") -> str:
    """One notebook's page. `scorecard` and any `findings` replace the cells with those tags."""
    generated = {"scorecard": scorecard} | ({"findings": findings} if findings else {})
    blocks: list[str] = []
    for solution, cells in groupby(outcome.executed["cells"], lambda c: "solution" in tags(c)):
        text = "\n\n".join(block for cell in cells for block in _cell(outcome, cell, generated))
        if solution:
            text = directive("dropdown", "Solution", text, class_container="solution")
        blocks.append(text)
    page = re.sub(r"(\]\([^):\s]+)\.ipynb\)", r"\1.md)", "\n\n".join(blocks))

    notebook = outcome.notebook
    offer = (
        f"{{download}}`Download this notebook </downloads/{notebook.name}.ipynb>` · "
        f"`reproduce run {notebook.name}`"
    )
    offer = directive("only", "html", directive("container", "notebook-links", offer))
    if not page.startswith("# "):
        page = f"# {escape(notebook.stem)}\n\n{page}"
    title, _, rest = page.partition("\n")
    return f"{title}\n\n{offer}\n{rest}\n"
