"""Private. Sentences to trees: a lattice, a chart in Prolog, a packed forest, and its smallest trees."""
