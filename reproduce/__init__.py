"""Formation Flying, Reproduced: the science behind the book, and the tools that check it."""

from reproduce.base.old_paths import keep_old_paths

__version__ = "0.2.0"

keep_old_paths()
