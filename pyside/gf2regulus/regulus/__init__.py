"""Private. A Regulus grammar as data, and the reading and writing of its files."""
