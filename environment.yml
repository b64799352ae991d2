# Conda supplies Python. The dependencies are those of pyproject.toml, at the pinned versions.
name: formation-flying
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[lab]
