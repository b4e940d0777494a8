"""The part of a lesson's check that only a page of the window can make: its views and switches."""

from collections.abc import Mapping
from typing import Any

from lopviz.errors import SettingError
from lopviz.lessons.lesson import Lesson, Page
from lopviz.lessons.scenes import locating_errors
from lopviz.scene import Scene
from lopviz.ui.page.search_tab import SearchTab
from lopviz.ui.page.tab import Tab
from lopviz.ui.widgets.theme import theme
from lopviz.words import listed


def validate_page(lesson: Lesson, page: Page, scene: Scene, tab: Tab) -> None:
    """Refuse what the tab would not show as the page asks. The tab is left as it is."""
    views = sorted(tab.views_for(scene))
    with locating_errors(lesson, page, "options"):
        _check_options(scene.options, tab)
        _check_legend(scene.options.get("legend", {}), views)
        if view := scene.options.get("view", ""):
            _check_view(view, views)
    with locating_errors(lesson, page, "views"):
        for view in page.settings.get("views", ()):
            _check_view(view, views)
    if isinstance(tab, SearchTab):
        with locating_errors(lesson, page, "solver"):
            tab.registry.find(scene.choice.solver)
    with locating_errors(lesson, page, "page"):
        tab.check_scene(scene)


def _check_view(view: object, views: list[str]) -> None:
    if view not in views:
        raise SettingError(f"there is no view {view!r} here: use {listed(views)}")


def _check_legend(legend: object, views: list[str]) -> None:
    if not isinstance(legend, dict) or not all(isinstance(one, list) for one in legend.values()):
        raise SettingError('legend cannot be read: write it as in { digraph = ["upset"] }')
    keys = [*vars(theme()), "note"]
    for view, kept in legend.items():
        _check_view(view, views)
        for key in kept:
            if key not in keys:
                raise SettingError(f"a legend has no entry {key!r}: use {listed(keys)}")


def _check_options(options: Mapping[str, Any], tab: Tab) -> None:
    known = dict.fromkeys([*tab.options(), "legend"])
    for name, value in options.items():
        if name not in known:
            raise SettingError(f"there is no option {name!r} here: use {listed(known)}")
        if name in tab.toggles() and not isinstance(value, bool):
            raise SettingError(f"{name} cannot be {value!r}: give true or false")
