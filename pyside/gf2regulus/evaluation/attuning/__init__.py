"""Private. Finds what one grammar can say and another cannot."""
