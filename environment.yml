# The dependencies of pyproject.toml and its extra `lab`, from conda-forge. A test keeps the two
# lists in step. Binder reads this file too.
name: formation-flying
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - clarabel>=0.9
  - control>=0.10
  - cvxpy>=1.6
  - cycler>=0.11
  - docutils>=0.20
  - filelock>=3.13
  - hatchling>=1.27
  - ipykernel>=7.4
  - ipython>=8.20
  - jinja2>=3.1
  - jupyter-book>=1.0.4,<2
  - jupyter_client>=8.10
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - mpmath>=1.3
  - nbclient>=0.10
  - nbformat>=5.10
  - numba>=0.62
  - numpy>=2.0
  - papermill>=2.6
  - platformdirs>=4
  - plotly>=6
  - psutil>=5.9
  - pybtex>=0.24
  - pydantic>=2.7
  - pyyaml>=6
  - pyzmq>=25
  - rich>=13
  - scipy>=1.13
  - sgp4>=2.23
  - sphinx>=7
  - sphinxcontrib-bibtex>=2.5
  - sympy>=1.13
  - typer>=0.15
  - pip
  - pip:
      - ccsds-ndm>=3.1
      - sphinx-mathjax-offline==0.0.2
      - --editable .
