"""The Partition tab."""
