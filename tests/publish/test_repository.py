"""The links that a configured repository adds."""

import pytest

from reproduce.base.errors import InputError
from reproduce.publish import running
from reproduce.publish.repository import Repository
from reproduce.runner.catalog import load_chapters, select


@pytest.fixture
def links(toy, monkeypatch):
    def under_a_title(address="", config=""):
        monkeypatch.setenv("REPRODUCE_REPOSITORY", address)
        with (toy.source / "_config.yml").open("a") as settings:
            settings.write(config)
        return running.page_links(select(load_chapters())[0], Repository.configured(), False)

    return under_a_title


def test_without_an_address_nothing_leads_off_the_site(links):
    assert links() == []


@pytest.mark.parametrize("ending", ["", "/", ".git", " "])
def test_github_brings_binder_and_colab(links, ending):
    path = "notebooks/toy/fall.ipynb"
    assert links(f"https://github.com/owner/name{ending}") == [
        f"[Source](https://github.com/owner/name/blob/main/{path})",
        f"[Binder](https://mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/{path})",
        f"[Colab](https://colab.research.google.com/github/owner/name/blob/main/{path})",
    ]
    assert Repository.configured().archive == "https://github.com/owner/name/archive/main.zip"


def test_jupyter_books_own_setting_serves_for_any_host(links):
    setting = "repository: {url: 'https://example.org/a/b', branch: v2}\n"
    assert links(config=setting) == ["[Source](https://example.org/a/b)"]
    assert Repository.configured().archive == "git+https://example.org/a/b.git@v2"


@pytest.mark.parametrize("address", ["owner/name", "git@github.com:a/b", "https://a.org/b/c) <b>"])
def test_anything_but_an_address_is_refused(links, address):
    with pytest.raises(InputError, match="must look like"):
        links(address)
