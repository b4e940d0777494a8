"""What the search tree says and shows of a node is true of the order at that node."""

import re
from itertools import islice, permutations

import numpy as np
import pytest

from lopviz.examples import EXAMPLES
from lopviz.problems.rules import RankingRules
from lopviz.solvers.ordering import SOLVERS
from lopviz.ui.ranking.model.tree_layout import lay_out_tree
from lopviz.ui.ranking.model.tree_model import TreeModel
from lopviz.ui.ranking.narration import narrate_step
from lopviz.ui.ranking.tree_narration import node_sentences
from tests.solvers.ordering.lds.cases import ALL_RULES, NO_RULES, node_snapshots


def example(key):
    return next(one for one in EXAMPLES["ranking"] if one.key == key).load()


def visits(problem, **parameters):
    solver = SOLVERS.build("lds", problem, {"table_mb": 1, **parameters})
    for now in islice(node_snapshots(solver), 120):
        yield now, TreeModel(problem, now.last.tree, now), len(now.last.tree) - 1


@pytest.mark.parametrize("rules", [NO_RULES, ALL_RULES[-1]], ids=["plain", "pruned"])
def test_the_sentences_along_a_path_give_each_decided_item_its_real_place(rules):
    problem = example("seven-teams")
    for now, model, node in visits(problem, **rules):
        text = " ".join(line for one in model.tree.path for line in node_sentences(model, one))
        found = re.findall(r"(\w+) (?:\(|took )(\d)\w\w", text)
        told = [(int(place) - 1, name) for name, place in found]
        remaining = model.partial_order(node).remaining
        real = [
            (at, problem.names[one]) for at, one in enumerate(now.current) if one not in remaining
        ]
        assert sorted(told) == real
        assert model.find(model.path_to(node)) == node


@pytest.mark.parametrize("rules", [NO_RULES, ALL_RULES[-1]], ids=["plain", "pruned"])
def test_the_penalty_for_a_broken_rule_is_never_told(rules):
    above = ("Ash", "Fir"), ("Oak", "Birch")
    problem, broken = example("seven-teams").with_rules(RankingRules(above=above)), 0
    for now, model, node in visits(problem, guide="random", **rules):
        text = " ".join([narrate_step(now.last, problem, now), *node_sentences(model, node)])
        assert all(int(one) <= len(problem.arcs) for one in re.findall(r"\d+", text))
        partial = model.partial_order(node)
        if len(partial.remaining) <= 3:
            below = [
                np.array([*partial.prefix, *middle, *partial.sinks])
                for middle in permutations(partial.remaining)
            ]
            costs = [problem.cost(order) for order in below if problem.allows(order)]
            assert model.committed(node) <= min(costs) if costs else model.committed(node) is None
        broken += model.committed(node) is None
    assert broken


def test_a_small_tree_gives_each_choice_over_the_budget_a_row_and_its_price():
    problem = example("animal-league")
    for _, model, _ in visits(problem, **NO_RULES):
        tree, cells = model.tree, lay_out_tree(model.tree, 50, 10).cells
        stubs = [cell for cell in cells if cell.stub and not cell.waiting]
        assert len(stubs) == tree.cut.sum()
        assert all(tree.discrepancy[one.node] + one.stub.start > tree.level for one in stubs)
        assert all(one.stub.stop <= problem.size - tree.depth[one.node] for one in stubs)
        ends = [cell.row for cell in cells if cell.ends_row]
        assert sorted(ends) == list(range(len(ends)))


@pytest.mark.parametrize("rules", [NO_RULES, ALL_RULES[-1]], ids=["plain", "pruned"])
def test_the_choices_shown_as_waiting_are_those_that_the_level_goes_on_to_try(rules):
    waiting = []
    for _, model, node in visits(example("animal-league"), guide="current", **rules):
        assert model.path_to(node) == (waiting[0] if waiting else ())
        cells = sorted(lay_out_tree(model.tree, 50, 10).cells, key=lambda cell: cell.row)
        waiting = [
            (*model.path_to(one.node), model.partial_order(one.node).remaining[one.stub.start])
            for one in cells
            if one.waiting
        ]
        assert bool(waiting) != model.tree.complete
