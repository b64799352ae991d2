"""Small pieces of Markdown that JupyterLab and the book both understand."""

import re
from collections.abc import Iterable, Sequence

_MATHEMATICS = re.compile(r"(\$[^$]+\$)")


def escape(text: str) -> str:
    """`text` on one line, with nothing left that Markdown or HTML would act on."""
    escaped = re.sub(r"([\\`*_\[\]{}|#$~])", r"\\\1", " ".join(text.split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def plain(text: str) -> str:
    """Like `escape`, but mathematics between dollar signs stays mathematics."""
    pieces = _MATHEMATICS.split(" ".join(text.split()))
    for index, piece in enumerate(pieces):
        if index % 2:
            pieces[index] = piece.replace("<", r"\lt ").replace(">", r"\gt ").replace(" $", "$")
        else:
            pieces[index] = re.sub(r"\S+", lambda word: escape(word[0]), piece)
    return "".join(pieces)


def _cell(text: str) -> str:
    """A bar would end the cell, so inside mathematics it is spelt out."""
    return _MATHEMATICS.sub(
        lambda match: match[0].replace(r"\|", r"\Vert{}").replace("|", r"\vert{}"), text
    )


def grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose cells are Markdown already."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(_cell, line)) + " |" for line in lines)


def without_links(markdown: str, keep: tuple[str, ...] = ()) -> str:
    """Links to Markdown pages reduced to their text, unless they start as one of `keep` does."""
    return re.sub(
        r"(?ms)^```.*?^```$|\[([^\[\]]+)\]\(([^):\s]+\.md)(?:#[\w-]+)?\)",
        lambda link: link[0] if not link[2] or link[2].startswith(keep) else link[1],
        markdown,
    )
