"""Private. What a corpus teaches: which constructions to keep, and how likely each choice is."""
