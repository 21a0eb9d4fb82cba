"""Private. Trees and derivations, at random or all of them."""
