"""The release number, which also keys the caches."""

VERSION = "0.1.0"
