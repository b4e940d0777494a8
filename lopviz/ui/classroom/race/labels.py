"""What a lane is called, and what has to be said about comparing it."""

from collections import defaultdict
from collections.abc import Sequence

from lopviz.api.kinds import Kind
from lopviz.api.racing import LETTERS
from lopviz.api.trials import Entrant
from lopviz.settings import Setting, Value
from lopviz.words import listed, number

_PARTLY_COUNTED = "only part of the work counts as evaluations"
_OWN_START = "it may build a start of its own"
_CAVEATS = {
    "ranking": {
        **dict.fromkeys(("auto", "exact", "lagrangian"), _PARTLY_COUNTED),
        "lds": "unless its guide is “current”, the search does not follow the start",
    },
    "partition": {
        **dict.fromkeys(("auto", "exact", "multilevel"), _PARTLY_COUNTED),
        "kernighan": "it keeps the order of the start",
    },
    "tsp": {"auto": _OWN_START},
    "set-partition": {"auto": _PARTLY_COUNTED},
    "strip-packing": {"auto": _OWN_START},
}


def labels_of(kind: Kind, lanes: Sequence[Entrant]) -> list[str]:
    """Name each lane by what sets it apart from the others."""
    return [_label(kind, lane, lanes) for lane in lanes]


def full_name(kind: Kind, lane: Entrant) -> list[str]:
    """List a lane's solver and all its settings."""
    return [
        lane.solver,
        *(_setting_text(about, lane.parameters[about.name]) for about in _settings(kind, lane)),
    ]


def caveats(kind: Kind, lanes: Sequence[Entrant]) -> list[str]:
    """Say where the lanes are not treated alike, as their solvers do not allow it."""
    return by_letters([_CAVEATS[kind.name].get(lane.solver, "") for lane in lanes])


def by_letters(remarks: Sequence[str]) -> list[str]:
    """Give each distinct remark once, after the letters of its lanes unless it holds for all."""
    letters = defaultdict(list)
    for letter, remark in zip(LETTERS, remarks, strict=False):
        letters[remark].append(letter)
    return [
        remark if len(lanes) == len(remarks) else f"{listed(lanes, 'and')}: {remark}"
        for remark, lanes in letters.items()
        if remark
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
