"""From a page to running code: the links under each title, and the page that explains them."""

from textwrap import wrap

from reproduce.publish.downloads import LAB, WHEEL
from reproduce.publish.myst import directive
from reproduce.publish.repository import Repository
from reproduce.runner.catalog import Notebook

PAGE = "book/running.md"

# All that the notebooks import. The package's other dependencies would replace Colab's own kernel.
NOTEBOOK_NEEDS = (
    *("ccsds-ndm", "clarabel", "control", "cvxpy", "jinja2", "matplotlib", "mpmath", "numba"),
    *("platformdirs", "plotly", "pydantic", "scipy", "sgp4", "sympy"),
)


def page_links(notebook: Notebook, repository: Repository | None, explained: bool) -> list[str]:
    """For the line under a notebook's title. `explained` says that the book has `PAGE`."""
    links = [f"[How to run it](/{PAGE})"] if explained else []
    if repository:
        path = f"notebooks/{notebook.name}.ipynb"
        links.append(f"[Source]({repository.source(path)})")
        links += [f"[{name}]({url})" for name, url in repository.launchers(path).items()]
        if explained and repository.launchers(path):
            links[-1] += f" ([install first](/{PAGE}#in-a-browser))"
    return links


def _download(name: str, text: str) -> str:
    """The files join the site after Sphinx has run, so it must not look for them."""
    return f'<a href="../downloads/{name}" download>{text}</a>'


def _elsewhere(repository: Repository | None, first: Notebook) -> str:
    if not repository:
        return ""
    text = f"## The source\n\nThe book's repository is <{repository.url}>."
    if launchers := repository.launchers(f"notebooks/{first.name}.ipynb"):
        lines = f"%pip install --no-deps {repository.archive}\n"
        lines += "\n".join(f"%pip install {row}" for row in wrap(" ".join(NOTEBOOK_NEEDS), 64))
        text = (
            "## In a browser\n\nThe links under each title open its notebook on two public "
            "services. We have tried neither.\n\n"
            f"- [Binder]({launchers['Binder']}) installs everything itself, which can take many "
            "minutes. It keeps none of your work.\n"
            f"- [Colab]({launchers['Colab']}) needs a Google account. Before anything else, run "
            f"these lines in a new cell:\n\n{directive('code-block', 'text', lines)}\n\n{text}"
        )
    return text


def fill_in(page: str, repository: Repository | None, first: Notebook) -> str:
    """`PAGE` with its links. `first` is the book's first notebook."""
    for marker, text in {
        "<!-- generated: lab -->": _download(LAB, "the lab"),
        "<!-- generated: wheel -->": _download(WHEEL, "the package"),
        "<!-- generated: pins -->": _download("constraints.txt", "the versions that we test"),
        "<!-- generated: repository -->": _elsewhere(repository, first),
        "WHEEL": WHEEL,
    }.items():
        page = page.replace(marker, text)
    return page
