"""The command line: parse, call the library, report. app.py has the table of commands."""
