"""The partial evaluator: from checked code to core terms, with the parameters of run time left symbolic."""
