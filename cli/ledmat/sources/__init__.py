"""Anything that users have, as an Animation. loading.py has the table of kinds."""
