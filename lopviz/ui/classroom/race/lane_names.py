"""What the lanes are called: by their solvers' titles, and the settings that set them apart."""

from collections.abc import Sequence
from typing import NamedTuple

from lopviz.api.kinds import Kind
from lopviz.api.trials import Entrant
from lopviz.settings import Setting, Value


class LaneName(NamedTuple):
    """The name of a lane, in parts."""

    solver: str
    settings: str = ""
    """Those that set it apart, each with its label."""
    brief: str = ""
    """The least that tells it from the other lanes."""

    @property
    def full(self) -> str:
        """The solver and the settings."""
        return f"{self.solver} ({_within(self.settings)})" if self.settings else self.solver


def lane_names(kind: Kind, lanes: Sequence[Entrant]) -> list[LaneName]:
    """Name each lane by what sets it apart from the others."""
    return [_name(kind, lane, lanes) for lane in lanes]


def lane_settings(kind: Kind, lane: Entrant) -> list[str]:
    """List a lane's solver and all its settings."""
    title = f"{kind.solvers.entries[lane.solver].title} ({lane.solver})"
    return [title, *(_labelled(about, lane) for about in _settings(kind, lane))]


def _name(kind: Kind, lane: Entrant, lanes: Sequence[Entrant]) -> LaneName:
    title = kind.solvers.entries[lane.solver].title
    siblings = [other for other in lanes if other.solver == lane.solver]
    telling = [
        about
        for about in _settings(kind, lane)
        if _tells_apart(about, [other.parameters[about.name] for other in siblings])
    ]
    settings = _joined([_labelled(about, lane) for about in telling])
    values = [
        about.title_of(lane.parameters[about.name]) if about.choices else _labelled(about, lane)
        for about in telling
    ]
    return LaneName(title, settings, _joined(values) if values and len(siblings) > 1 else title)


def _tells_apart(about: Setting, values: list[Value]) -> bool:
    """Lanes of one solver are set against each other, and a single one against the defaults."""
    return len(set(values)) > 1 if len(values) > 1 else values != [about.default]


def _settings(kind: Kind, lane: Entrant) -> tuple[Setting, ...]:
    return kind.solvers.find(lane.solver).Parameters.describe()


def _labelled(about: Setting, lane: Entrant) -> str:
    return f"{about.label}: {_within(about.title_of(lane.parameters[about.name]))}"


def _joined(parts: Sequence[str]) -> str:
    text = "; ".join(map(_within, parts))
    return text[:1].upper() + text[1:]


def _within(text: str) -> str:
    """Write a label as it stands within a sentence."""
    return text[:1].lower() + text[1:]
