"""Run the notebooks, cache their results, and build the book from them."""
