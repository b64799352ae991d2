# A chapter takes one line. Its other notebooks follow in the order of its claims.toml.
format: jb-book
root: book/intro
parts:
  - caption: Foundations
    chapters:
      - file: notebooks/foundations/index
  - caption: The papers
    chapters:
      - file: notebooks/bando/index
      - file: notebooks/wang/index
      - file: notebooks/lim/index
      - file: notebooks/fang/index
      - file: notebooks/grotli/index
  - caption: The fly-off
    chapters:
      - file: notebooks/flyoff/index
  - caption: What held
    chapters:
      - file: book/scorecard
      - file: book/corrections
      - file: book/checking
  - caption: Reference
    chapters:
      - file: book/teaching
      - file: book/notation
      - file: book/running
      - file: book/library
      - file: book/bibliography
