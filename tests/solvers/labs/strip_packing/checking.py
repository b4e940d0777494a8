"""A checker and a plain bottom-left decoder, which share no code with the product."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from lopviz.problems.labs.strip_packing import Rectangles


def exact(value):
    return Fraction(str(value))


def overlap(one, other):
    return all(
        one[axis] < other[axis] + other[axis + 2] and other[axis] < one[axis] + one[axis + 2]
        for axis in (0, 1)
    )


def checked_height(problem, solution):
    """Check the solution of an answer in exact arithmetic, and give its height."""
    boxes = [[exact(one[key]) for key in ("x", "y", "width", "height")] for one in solution]
    sizes = zip(problem.widths, problem.heights, strict=True)
    assert [box[2:] for box in boxes] == [[exact(w), exact(h)] for w, h in sizes]
    assert all(x >= 0 and y >= 0 and x + w <= exact(problem.width) for x, y, w, _ in boxes)
    assert not any(overlap(one, other) for one, other in combinations(boxes, 2))
    return max(y + h for _, y, _, h in boxes)


def plain_corners(problem, order):
    """Try every top edge with every right edge, lowest and then leftmost first."""
    boxes = {}
    for item in np.asarray(order).tolist():
        w, h = problem.widths[item], problem.heights[item]
        boxes[item] = next(
            (x, y, w, h)
            for y in sorted({0} | {box[1] + box[3] for box in boxes.values()})
            for x in sorted({0} | {box[0] + box[2] for box in boxes.values()})
            if x + w <= problem.width
            and not any(overlap((x, y, w, h), box) for box in boxes.values())
        )
    return [list(boxes[item][:2]) for item in range(len(boxes))]


def plain_score(problem, order, level):
    """Give the height of an order's packing, and its area above a level."""
    boxes = list(zip(plain_corners(problem, order), problem.widths, problem.heights, strict=True))
    above = sum(w * (max(y + h, level) - max(y, level)) for (_, y), w, h in boxes)
    return max(y + h for (_, y), _, h in boxes), above


def random_problem(seed, size, width=17, longest=11):
    sizes = np.random.default_rng(seed).integers(1, longest + 1, (2, size)).tolist()
    return Rectangles(tuple(sizes[0]), tuple(sizes[1]), width)
