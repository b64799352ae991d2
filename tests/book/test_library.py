"""What the notebooks import is declared, and what is declared is on the library's pages."""

import inspect
from importlib import import_module

import pytest

from maintenance.interface import resolve, used_names
from reproduce.publish.reference import declared_modules, page_of
from reproduce.runner.catalog import load_chapters, select

MODULES = declared_modules()


@pytest.mark.parametrize("notebook", select(load_chapters()), ids=lambda notebook: notebook.name)
def test_a_notebook_imports_only_what_is_declared(notebook):
    code = "\n".join(cell["source"] for cell in notebook.cells if cell["cell_type"] == "code")
    for used in used_names(code):
        module, _, name = used.partition(":")
        assert module in MODULES, used
        assert name in import_module(module).__all__, used


@pytest.mark.book
def test_every_declared_name_has_its_entry_and_every_function_its_line_in_the_list(built):
    index = (built / "html/book/library.html").read_text("utf-8")
    for module in MODULES:
        assert f'href="{page_of(module).removeprefix("book/")}.html"' in index
        page = (built / "html" / f"{page_of(module)}.html").read_text("utf-8")
        listing = page.partition("In detail")[0]
        for name in import_module(module).__all__:
            assert f'id="{module}.{name}"' in page
            if inspect.isfunction(thing := inspect.unwrap(resolve(f"{module}:{name}"))):
                assert thing.__doc__, name
                assert f'href="#{module}.{name}"' in listing
