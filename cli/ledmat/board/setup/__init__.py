"""Getting a real board ready, and finding out why it is not."""
