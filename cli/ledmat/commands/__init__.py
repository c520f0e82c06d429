"""The commands: one file for each group of `ledmat --help`. shell/app.py has their table."""
