"""Compiles the tables of arguments."""
