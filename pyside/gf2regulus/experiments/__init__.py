"""Measuring approximations against their source grammar, and recognising speech with them."""
