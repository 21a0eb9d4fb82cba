"""Private. `compare`: measuring approximations against their source grammar."""
