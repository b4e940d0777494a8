"""Speed, memory and quality figures. Run one with `python -m benchmarks.NAME`."""
