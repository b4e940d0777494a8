"""Generated data, one kind a file."""
