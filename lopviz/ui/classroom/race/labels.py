"""What a lane is called, and what has to be said about comparing it."""

from collections.abc import Sequence

from lopviz.api.kinds import Kind
from lopviz.api.racing import LETTERS, Lineup
from lopviz.api.trials import Entrant
from lopviz.settings import Setting, Value
from lopviz.words import listed, number

_PARTLY_COUNTED = {
    "ranking": ("auto", "exact", "lagrangian"),
    "partition": ("auto", "exact", "multilevel"),
}
"""Solvers whose bounds, proofs or refinements are no evaluations of single solutions."""


def labels_of(kind: Kind, lanes: Sequence[Entrant]) -> list[str]:
    """Name each lane by what sets it apart from the others."""
    return [_label(kind, lane, lanes) for lane in lanes]


def full_name(kind: Kind, lane: Entrant) -> list[str]:
    """List a lane's solver and all its settings."""
    return [
        lane.solver,
        *(_setting_text(about, lane.parameters[about.name]) for about in _settings(kind, lane)),
    ]


def caveats(kind: Kind, lineup: Lineup) -> list[str]:
    """Say where the lanes are not treated alike, as their solvers do not allow it."""
    lanes = dict(zip(LETTERS, lineup.lanes, strict=False))
    partly = [
        key for key, lane in lanes.items() if lane.solver in _PARTLY_COUNTED.get(kind.name, ())
    ]
    guided = [
        key
        for key, lane in lanes.items()
        if lane.solver == "lds" and lane.parameters["guide"] != "current"
    ]
    fixed = [key for key, lane in lanes.items() if lane.solver == "kernighan"]
    return [
        f"{listed(letters, 'and')}: {remark}"
        for letters, remark in (
            (partly, "only part of the work counts as evaluations"),
            (guided, "the search follows its own guide, not the start"),
            (fixed, "it keeps the order of the start"),
        )
        if letters
    ]


def _label(kind: Kind, lane: Entrant, lanes: Sequence[Entrant]) -> str:
    siblings = [other for other in lanes if other.solver == lane.solver]
    parts = [
        _setting_text(about, lane.parameters[about.name])
        for about in _settings(kind, lane)
        if _tells_apart(about, [other.parameters[about.name] for other in siblings])
    ]
    if parts and len(siblings) == len(lanes):
        return ", ".join(parts)
    return ", ".join([lane.solver, *parts])


def _tells_apart(about: Setting, values: list[Value]) -> bool:
    """Lanes of one solver are set against each other, and a single one against the defaults."""
    return len(set(values)) > 1 if len(values) > 1 else values != [about.default]


def _settings(kind: Kind, lane: Entrant) -> tuple[Setting, ...]:
    return kind.solvers.find(lane.solver).Parameters.describe()


def _setting_text(about: Setting, value: Value) -> str:
    if isinstance(value, bool):
        value = "on" if value else "off"
    elif not isinstance(value, str):
        value = about.at_low if about.at_low and value == about.low else number(value)
    return f"{about.label[:1].lower()}{about.label[1:]}: {value}"
