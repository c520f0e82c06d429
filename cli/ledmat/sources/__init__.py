"""Anything that users have, as an Animation. kinds.py has the table of kinds."""
