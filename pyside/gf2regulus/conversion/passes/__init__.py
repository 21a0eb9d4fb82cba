"""Private. Functions from a converted Regulus grammar to another, one a module."""
