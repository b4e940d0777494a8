"""The views that explain limited discrepancy search."""
