"""What a scene of the Landscape page may ask for."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from lopviz.analysis.landscape import MAX_ITEMS, checked_neighbourhood
from lopviz.api.landscape import neighbourhood_of
from lopviz.errors import SettingError
from lopviz.problems.randomness import checked_seed
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Choice, Scene
from lopviz.solvers import ordering
from lopviz.solvers.ordering.base import checked_start
from lopviz.solvers.ordering.multistart import check_size
from lopviz.solvers.ordering.tracking import TrackingRegistry
from lopviz.words import listed

HILL_CLIMBING = "hill-climbing"
_PATHLESS = ("lds", "lagrangian", "exact")

SOLVERS = TrackingRegistry(
    ordering.SOLVERS.package,
    {
        name: ordering.SOLVERS.entries[name]
        for name in (HILL_CLIMBING, *ordering.SOLVERS.entries)
        if name not in _PATHLESS
    },
    MAX_ITEMS,
)
"""The solvers that walk from order to order."""


def with_neighbourhood(choice: Choice, neighbourhood: str) -> Choice:
    """Make hill climbing keep to a neighbourhood. Other solvers stay as they are."""
    if choice.solver != HILL_CLIMBING or neighbourhood_of(choice) == neighbourhood:
        return choice
    return replace(choice, parameters={**choice.parameters, "neighbourhood": neighbourhood})


def check_options(
    options: Mapping[str, Any], switches: Collection[str], views: Collection[str]
) -> None:
    """Refuse options that the page does not have."""
    for name, value in options.items():
        if name == "neighbourhood":
            checked_neighbourhood(value)
        elif name == "view" and value not in ("", *views):
            raise SettingError(f"view cannot be {value!r}: give {listed(views)}")
        elif name in switches and not isinstance(value, bool):
            raise SettingError(f"{name} cannot be {value!r}: give true or false")
        elif name not in ("view", "legend", *switches):
            known = listed(["neighbourhood", "view", "legend", *switches])
            raise SettingError(f"the landscape has no option {name!r}: use {known}")


def validated(scene: Scene) -> Scene:
    """Check a scene's run, and make hill climbing and the plot agree on the neighbourhood."""
    problem, choice = scene.problem, scene.choice
    if not isinstance(problem, RankingProblem):
        raise SettingError("the landscape shows rankings only: give it results to rank")
    check_size(problem)
    checked_seed(choice.seed)
    start = None if scene.start is None else checked_start(problem, scene.start)
    parameters = SOLVERS.find(choice.solver).Parameters.of(choice.parameters, choice.solver)
    own = neighbourhood_of(replace(choice, parameters=vars(parameters)))
    wanted = scene.options.get("neighbourhood", own)
    # The default may have been filled in by whoever made the scene, so it gives way to the option.
    if own not in (wanted, "insert"):
        raise SettingError(
            f"the landscape's neighbourhood is {wanted} but {HILL_CLIMBING}'s is {own}: "
            "give only one"
        )
    choice = with_neighbourhood(replace(choice, parameters=vars(parameters)), wanted)
    options = {**scene.options, "neighbourhood": wanted}
    return replace(scene, choice=choice, start=start, options=options)
