"""An Animation as something else: terminal pictures, files and code."""
