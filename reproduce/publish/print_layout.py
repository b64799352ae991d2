"""Sphinx hooks that fit to a sheet of paper what would scroll on a screen."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.latex import LaTeXTranslator


class PrintTranslator(LaTeXTranslator):
    """Shrinks a displayed equation that is wider than the page, and lets links reach the cards."""

    def visit_admonition(self, node: nodes.Element) -> None:
        self.body.append(self.hypertarget_to(node, anchor=True))
        if "unprinted" in node["classes"]:
            raise nodes.SkipNode
        super().visit_admonition(node)

    def visit_math_block(self, node: nodes.Element) -> None:
        formula = re.sub(r"\\tag\{([^}]*)\}", r"\\qquad\\text{(\1)}", node.astext().strip())
        if r"\\" in formula and r"\begin" not in formula:
            formula = rf"\begin{{gathered}}{formula}\end{{gathered}}"
        box = rf"\adjustbox{{max width=\linewidth}}{{$\displaystyle {formula}$}}"
        self.body.append(f"\n\\[{box}\\]\n")
        raise nodes.SkipNode

    def visit_math(self, node: nodes.Element) -> None:
        if self.table is None:
            super().visit_math(node)
        self.body.append(rf"\adjustbox{{max width=\linewidth}}{{\({node.astext()}\)}}")
        raise nodes.SkipNode


def drop_routine_cards(app: Sphinx, tree: nodes.document, name: str) -> None:
    """Paper cannot fold. Beneath a table of claims, print only the cards that give a reason."""
    if app.builder.format != "latex":
        return
    for fold in list(tree.findall(nodes.container)):
        if "folded" not in fold.get("container_classes", []):
            continue
        cards = list(fold.findall(nodes.admonition))
        for card in cards:
            if {"claim-reproduced", "claim-new"} & set(card["classes"]):
                card["classes"].append("unprinted")
        fold.parent.replace(fold, cards)


def _width(entry: Any) -> float:
    """A cell's claim on the page's width: long text may wrap, but a word may not."""
    text = entry.astext()
    formulas = sum(len(node.astext()) for node in entry.findall(nodes.math))
    longest = 0 if formulas else max(map(len, text.split()), default=0)
    return max(float(len(text) - 0.6 * formulas) ** 0.75, longest) + 3


def fit_tables(app: Sphinx, tree: nodes.document, name: str) -> None:
    """Give each table the page's width, shared by its content, and let it break across pages."""
    if app.builder.format != "latex":
        return
    for table in tree.findall(nodes.table):
        columns = zip(*(row.children for row in table.findall(nodes.row)), strict=True)
        for spec, column in zip(table.findall(nodes.colspec), columns, strict=True):
            spec["colwidth"] = round(max(map(_width, column)))
        table["classes"] = ["colwidths-given", "longtable"]
