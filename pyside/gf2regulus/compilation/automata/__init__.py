"""Private. Regular grammars as finite automata, and made small for those who unfold them."""
