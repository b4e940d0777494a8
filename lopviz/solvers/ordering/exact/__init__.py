"""Proofs of optimality: components, reductions, subset DP, and branch and cut on HiGHS."""
