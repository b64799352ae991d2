"""Formation Flying, Reproduced: the science behind the book, and the tools that check it."""

__version__ = "0.2.0"
