"""The default solver, which searches and proves by turns."""
