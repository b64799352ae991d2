"""The exercises: how an answer is marked, and one answer key a chapter."""
