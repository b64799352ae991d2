"""Formation Flying, Reproduced: the science behind the book, and the tools that check it."""
