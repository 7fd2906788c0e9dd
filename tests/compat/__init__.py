"""Holds this build to what the released commits did: `make check-compat`."""
