"""Seeded random numbers that stay the same in every version of numpy (SplitMix64)."""

import numpy as np
from numpy.typing import NDArray

from lopviz.problems.arrays import Ints

MAX_SEED = 2**63 - 1


def random_words(seed: int, count: int, stream: int = 0) -> NDArray[np.uint64]:
    """Give `count` random 64-bit words. Each `stream` of a seed is unrelated to the others."""
    origin = _mix(_mix(np.array([seed], np.uint64)) + np.uint64(stream))
    return _mix(origin + np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15))


def shuffled(size: int, seed: int, stream: int = 1) -> Ints:
    """Give a random order of `size` items."""
    return np.argsort(random_words(seed, size, stream), kind="stable").astype(np.int32)


def _mix(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    words = (words ^ (words >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return words ^ (words >> np.uint64(31))
