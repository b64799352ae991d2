"""Run notebooks through papermill, cache their results and collect their claims."""
