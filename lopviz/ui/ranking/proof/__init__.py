"""The views that say what is proven, what is arbitrary, and why an item stands where it does."""
