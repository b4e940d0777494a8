"""Lengths and neighbourhoods from their definitions, sharing no code with lopviz."""

import math
import random
from itertools import combinations, permutations

from lopviz.problems.labs.tsp import Cities

METRICS = ("REAL", "EUC_2D", "CEIL_2D", "ATT", "GEO")


def random_cities(size, seed, metric="EUC_2D", span=80):
    chance = random.Random(seed)
    points = [[round(chance.uniform(-span, span), 2) for _ in "xy"] for _ in range(size)]
    return Cities(points, metric)


def _radians(written):
    return 3.141592 * (int(written) + 5 * (written - int(written)) / 3) / 180


def distance(metric, a, b):
    if metric == "GEO":
        (lat1, lon1), (lat2, lon2) = map(_radians, a), map(_radians, b)
        q1, q2, q3 = math.cos(lon1 - lon2), math.cos(lat1 - lat2), math.cos(lat1 + lat2)
        return int(6378.388 * math.acos(min(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2)) + 1)
    if metric == "ATT":
        real = math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)
        return int(real + 0.5) + (int(real + 0.5) < real)
    real = math.dist(a, b)
    return {"REAL": real, "EUC_2D": int(real + 0.5), "CEIL_2D": math.ceil(real)}[metric]


def edges_of(tour):
    tour = [int(city) for city in tour]
    return {frozenset(edge) for edge in zip(tour, tour[1:] + tour[:1], strict=True)}


def checked_length(cities, tour):
    tour, points = list(tour), cities.points.tolist()
    assert sorted(tour) == list(range(len(points)))
    ends = zip(tour, tour[1:] + tour[:1], strict=True)
    return sum(distance(cities.metric, points[a], points[b]) for a, b in ends if a != b)


def least_length(cities):
    return min(checked_length(cities, (0, *rest)) for rest in permutations(range(1, cities.size)))


def neighbours_of(tour, neighbourhood):
    tour = [int(city) for city in tour]
    if neighbourhood == "3-opt":
        for i, j, k in combinations(range(len(tour) + 1), 3):
            for first, second in permutations((tour[i:j], tour[j:k])):
                for one, other in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
                    yield tour[:i] + first[::one] + second[::other] + tour[k:]
        return
    for i, j in permutations(range(len(tour)), 2):
        changed = tour.copy()
        if neighbourhood == "insert":
            changed.insert(j, changed.pop(i))
        elif neighbourhood == "swap":
            changed[i], changed[j] = changed[j], changed[i]
        else:
            changed[i : j + 1] = changed[i : j + 1][::-1]
        yield changed
