"""Build the site and the PDF from the notebooks that the runner has executed."""
