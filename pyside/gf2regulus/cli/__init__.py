"""Private. Argument handling and display, one module a command."""
