"""What every other package stands on: checks, errors, text, compilation and the package's files."""
