"""Holds the program to its error bound. `make accuracy` runs all of it, pytest a part."""
