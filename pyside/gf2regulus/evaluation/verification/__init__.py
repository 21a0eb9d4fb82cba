"""Private. Holding a Regulus grammar against GF's own language."""
