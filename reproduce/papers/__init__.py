"""One subpackage a paper: its set-up, its law and its experiments."""
