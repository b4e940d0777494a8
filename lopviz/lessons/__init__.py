"""Lessons: Markdown files whose pages set up live runs. They are data, and run no code."""
