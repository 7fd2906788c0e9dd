"""Reproduces the numerical results of Townsend's paper: `make paper`."""
