"""The page of the set partitioning lab."""
