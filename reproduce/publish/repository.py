"""The address of the book's repository, if one is configured, and the links that follow from it."""

import os
import re
from dataclasses import dataclass
from typing import Self
from urllib.parse import quote

from reproduce.base.errors import InputError
from reproduce.runner.contents import read_yaml

_GITHUB = "https://github.com/"


@dataclass(frozen=True)
class Repository:
    """Where the source is published. Binder and Colab are offered only for one on GitHub."""

    url: str
    branch: str

    @classmethod
    def configured(cls) -> Self | None:
        """From the environment, or else from Jupyter Book's own `repository` in `_config.yml`."""
        declared = read_yaml("_config.yml").get("repository") or {}
        if not isinstance(declared, dict):
            declared = {"url": declared}
        url = str(os.environ.get("REPRODUCE_REPOSITORY") or declared.get("url") or "").strip()
        branch = str(os.environ.get("REPRODUCE_BRANCH") or declared.get("branch") or "main")
        if not url:
            return None
        if not re.fullmatch(r"https://[\w.:-]+(/[\w.~-]+){2,}/?", url, re.ASCII):
            example = f"{_GITHUB}OWNER/NAME"
            raise InputError(f"The repository's address must look like {example}, not {url!r}.")
        return cls(url.rstrip("/").removesuffix(".git"), branch.strip())

    @property
    def _on_github(self) -> str:
        """OWNER/NAME, or nothing for another host."""
        return self.url.removeprefix(_GITHUB) if self.url.startswith(_GITHUB) else ""

    @property
    def archive(self) -> str:
        """What pip installs the package from. GitHub's zip file spares the reader git."""
        if self._on_github:
            return f"{self.url}/archive/{quote(self.branch)}.zip"
        return f"git+{self.url}.git@{quote(self.branch)}"

    def launchers(self, path: str) -> dict[str, str]:
        """The address that opens the notebook at `path`, by the name of each service."""
        if not (name := self._on_github):
            return {}
        binder = f"https://mybinder.org/v2/gh/{name}/{quote(self.branch, safe='')}"
        colab = f"https://colab.research.google.com/github/{name}/blob/{quote(self.branch)}"
        return {
            "Binder": f"{binder}?urlpath=lab/tree/{quote(path)}",
            "Colab": f"{colab}/{quote(path)}",
        }

    def source(self, path: str) -> str:
        """The address of the file at `path`, or of the repository on a host that we do not know."""
        blob = f"/blob/{quote(self.branch)}/{quote(path)}"
        return self.url + blob if self._on_github else self.url
