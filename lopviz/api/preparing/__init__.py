"""Compiling every solver ahead of its first use."""
