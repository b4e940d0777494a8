"""Limited discrepancy search, after Kanemoto, Yamaguchi and Masuda."""
