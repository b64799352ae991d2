title: Formation Flying, Reproduced
author: the project's contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [downloads]  # the notebooks themselves; the pages are made from them
execute: {execute_notebooks: "off"}  # papermill runs them
# repository: {url: "https://github.com/OWNER/NAME", branch: main}  # adds links to every notebook
parse:
  myst_enable_extensions: [amsmath, colon_fence, attrs_inline, deflist, dollarmath]
bibtex_bibfiles: [book/refs.bib]
latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false  # it needs bbm.sty, which a small TeX installation lacks
  latex_documents: {targetname: book.tex}
sphinx:
  recursive_update: true  # without it the front page leaves the sidebar
  config:
    # Jupyter Book's own list, less sphinx_thebe, which throws a script error on every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - reproduce.cli.jupyter_book  # runs and checks the notebooks, and makes their pages
      - reproduce.publish.sphinx_ext
      - reproduce.publish.docstrings
    language: en
    myst_heading_anchors: 3  # the manual links to its own headings
    numfig: false  # figures keep the papers' numbers
    bibtex_reference_style: round
    bibtex_default_style: initials
    mathjax_path: mathjax/tex-chtml-full.js
    html_static_path: [book/_static]
    html_logo: book/_static/logo.svg
    html_favicon: book/_static/logo.svg
    html_css_files: [theme.css, book.css]
    html_js_files: [book.js]
    html_copy_source: false
    html_context: {default_mode: auto}
    html_theme_options:
      navbar_persistent: []  # without it the menu button is dead and search appears twice
      use_download_button: false
      logo: {text: "Formation Flying, Reproduced", alt_text: ""}
    default_role: literal  # `name` in a docstring
    autodoc_typehints: none
    autodoc_preserve_defaults: true
    autodoc_member_order: bysource
    autosummary_generate: false
    napoleon_use_param: false
    napoleon_attr_annotations: false  # ArrayLike spelt out fills four lines
    napoleon_custom_sections: [[Attributes, params_style], [Raises, params_style]]
    add_module_names: false
    toc_object_entries: false
    latex_additional_files: [book/_static/cover.tex]
    latex_domain_indices: false
    latex_table_style: [booktabs]
    latex_elements:
      papersize: a4paper
      figure_align: H
      extraclassoptions: openany
      makeindex: ""
      printindex: ""
      releasename: Version
      maketitle: '\input{cover.tex}'
      tableofcontents: '\renewcommand{\contentsname}{Contents}\sphinxtableofcontents'
      sphinxsetup: "hmargin=2.4cm, verbatimwithframe=false, VerbatimColor={rgb}{0.96,0.96,0.97}"
      fvset: '\fvset{fontsize=\footnotesize}'
      preamble: |
        \usepackage{adjustbox, mathrsfs, tikz}
        \usepackage[labelformat=empty, font=small]{caption}
        \usepackage{newunicodechar}
        \newunicodechar{★}{\ensuremath{\bigstar}}
        \newunicodechar{✓}{\ensuremath{\checkmark}}
        \newunicodechar{ᵀ}{\textsuperscript{T}}
        \providecommand{\lt}{<}
        \providecommand{\gt}{>}
        \newcommand{\DUroleverdict}[1]{\textsf{\small[#1]}}
        \newcommand{\DUrolemeasure}[1]{\newline{\footnotesize #1}}
        \expandafter\def\csname sphinxclasssmall-print\endcsname{\footnotesize}
        \expandafter\def\csname endsphinxclasssmall-print\endcsname{\par}
        \renewenvironment{sphinxthebibliography}[1]% no second heading, and no numbers
          {\list{}{\leftmargin=1.5em \itemindent=-1.5em \labelwidth=0pt \labelsep=0pt \def\makelabel##1{}}}{\endlist}
        \makeatletter  % narrow cells of a table are not justified
        \g@addto@macro\@arrayparboxrestore{\ifdim\hsize<0.7\textwidth\rightskip=0pt plus 4em\fi}
        \makeatother
        \setlength{\emergencystretch}{3em}
        \setcounter{tocdepth}{1}
        \setcounter{secnumdepth}{1}
    nb_ipywidgets_js: {}  # they would come from the network
