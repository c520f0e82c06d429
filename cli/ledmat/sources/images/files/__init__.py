"""Image files as cels."""
