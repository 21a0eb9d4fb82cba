"""Private. What every stage may use: errors, files, progress, other processes, graphs."""
