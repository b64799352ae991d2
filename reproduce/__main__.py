"""`python -m reproduce` is the same as `reproduce`."""

from reproduce.cli import main

if __name__ == "__main__":
    main()
