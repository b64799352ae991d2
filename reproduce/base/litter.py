"""The files that Finder, Explorer, Excel and editors leave in a folder unasked."""

_NAMES = ("thumbs.db", "ehthumbs.db", "desktop.ini", "icon\r")


def is_litter(name: str) -> bool:
    """Whether a file or folder of this name is no part of the work, as `.DS_Store` is not."""
    return name.startswith((".", "~$")) or name.endswith("~") or name.casefold() in _NAMES
