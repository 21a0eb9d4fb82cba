"""Private. Sound, pronunciations and the recogniser."""
