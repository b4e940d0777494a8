"""The reason given for each answer holds the numbers that the answer would have led to."""

import re

import numpy as np
import pytest

from lopviz.examples import EXAMPLES
from lopviz.lessons.headless_run import headless_run
from lopviz.lessons.questions import ask
from lopviz.scene import Choice, Scene


def load(key):
    return next(one for some in EXAMPLES.values() for one in some if one.key == key).load()


def numbers_in(text):
    return [int(one) for one in re.findall(r"(?<!Team )\b\d+\b", text)]


def at(scene, step):
    with headless_run(scene) as run:
        return run.at(step)


@pytest.mark.parametrize("solver", ["hill-climbing", "annealing", "two-candidate"])
def test_each_place_is_told_with_the_cost_of_moving_there(solver):
    problem = load("tournament-12")
    for step in range(6):
        scene = Scene("ranking", problem, Choice(solver), step=step)
        question, order = ask("move", scene), list(at(scene, step).current)
        item = problem.names.index(re.search("looks at (.*), now", question.text)[1])
        order.remove(item)
        costs = [
            problem.cost(np.insert(order, int(re.search(r"\d+", one.text)[0]) - 1, item))
            for one in question.answers
        ]
        assert costs[question.right] == at(scene, step + 1).cost
        for given, cost in enumerate(costs):
            told = [cost] if given == question.right else [cost, costs[question.right]]
            assert numbers_in(question.explain(given)) == told


def test_a_losing_lane_is_set_against_the_winner():
    problem = load("premier-league")
    moves = [{"neighbourhood": name} for name in ("adjacent", "insert")]
    lanes = [{"solver": "hill-climbing", "parameters": one} for one in moves]
    question = ask("winner", Scene("race", problem, options={"lanes": lanes}))
    start = problem.random_order(0)
    slow, fast = (
        at(Scene("ranking", problem, Choice("hill-climbing", one), start), "end").cost
        for one in moves
    )
    assert question.right == 1 and numbers_in(question.explain(0)) == [slow, slow - fast, fast]


def test_the_item_that_lds_places_is_told_with_its_discrepancies():
    problem = load("seven-teams")
    for step in range(3, 30, 3):
        scene = Scene("ranking", problem, Choice("lds"), step=step)
        question = ask("item", scene)
        tree, right = at(scene, question.step).last.tree, question.answers[question.right]
        assert right.text == problem.names[tree.item[-1]]
        assert numbers_in(right.reason) == [tree.edge[-1]]
        assert all(one.text in one.reason for one in question.answers)


def test_an_entry_is_told_with_a_last_block_that_gives_it():
    problem = load("bicycle")
    scene = Scene("partition", problem, Choice("kernighan"), step=9)
    question, after = ask("entry", scene), at(scene, 10)
    right = question.answers[question.right]
    begins = after.current.order[after.last.choices[after.last.end]]
    assert problem.dag.names[begins] in right.reason
    assert numbers_in(right.reason) == [after.last.best[after.last.end]]
    assert all(numbers_in(one.reason) == [int(one.text)] for one in question.answers)
