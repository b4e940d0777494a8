import re
from pathlib import Path

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QFileDialog, QMessageBox

from lopviz.api.landscape import cloud_figures, figures, local_optima_of
from lopviz.lessons.catalogue import bundled_lessons
from lopviz.lessons.figures import check
from lopviz.lessons.reading import read_lesson
from lopviz.lessons.scenes import build_scene
from lopviz.own_search import OwnSearch
from lopviz.ui.page.verdict import Verdict
from lopviz.ui.shell.lessons.validation import validate_page
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.ui.widgets.type_scale import TypeSize, sized
from lopviz.words import ordinal
from tests.ui.driving import dismiss_message, press, settle, wait_until

LESSONS = bundled_lessons()
RELEASED = sorted((Path(__file__).parents[3] / "lessons" / "released").glob("*.md"))
NAMES_WITH_DIGITS = re.compile(r"\b[23]-opt\b|n/2|\bF\d\b|Alt\+\d")
MINE = """# Mine

## One <b>x</b>

```lopviz
example = "tournament-12"
solver = "hill-climbing"
predict = "move"
```

It starts at [1](#cost) and ends at [?](#cost@end). <i>Plain</i>
"""


def landscape_figures(tab):
    if tab.model is tab.map:
        return figures(tab.map.land.problem, tab.map.land.neighbourhood)
    best, survey = tab.survey.best, tab.survey.survey
    return cloud_figures(tab.problem.size, local_optima_of(survey, best), tab.neighbourhood, best)


def wins(tab, lane, other):
    seeds = tab.repeat.results.by_seed.values()
    return sum(
        trials["ABCD".index(lane)].cost < trials["ABCD".index(other)].cost for trials in seeds
    )


def shown_figure(tab, name):
    """Read a figure off the page itself, with none of the lesson's own code."""
    if name.startswith("wins."):
        return wins(tab, *name.split(".")[1:])
    now = tab.player.frame.snapshot
    known = {
        "items": getattr(tab.problem, "size", None),
        "unavoidable": getattr(tab.problem, "unavoidable", None),
        **vars(now),
        **(landscape_figures(tab) if tab.key == "landscape" else {}),
        "best": now.best_cost,
        "stages": now.stage,
        **now.details,
    }
    for key in name.split("."):
        known = known[int(key)] if isinstance(known, list | tuple) else known[key]
    return known


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.path.stem)
def test_every_lesson_plays_to_its_end_and_its_numbers_hold(window, lesson):
    controller = window.lessons.controller
    window.open_path(str(lesson.path))
    settle(window)
    for index, page in enumerate(lesson.pages):
        if index:
            press(window, ".")
        tab, panel = window.tab, controller.panel
        assert not window.findChildren(QMessageBox) and not panel.notice.isVisible()
        assert (panel.title.text(), tab.player.frame.error) == (page.title, "")
        assert tab.key == page.settings.get("page", tab.key)
        assert len(controller.checked.claims) == len(page.claims)
        assert len(controller.checked.marks) == len(page.marks)
        if "predict" in page.settings:
            question = panel.quiz.question
            press(window, f"Alt+{question.right + 1}")
            assert "Right" in panel.quiz.verdict.text() and tab.player.step == question.step
        for finding in sorted(controller.checked.claims, key=lambda one: one.step):
            if finding.step != tab.player.step:
                tab.player.seek(finding.step)
                settle(window)
            stated = finding.claim.stated.replace(",", "")
            decimals = len(stated.partition(".")[2])
            assert round(shown_figure(tab, finding.claim.figure), decimals) == float(stated)
            assert finding.claim.when != "end" or tab.player.frame.snapshot.finished


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.path.stem)
def test_a_bundled_lesson_states_no_number_that_is_not_checked(lesson):
    for page in lesson.pages:
        prose = re.sub(r"\[[^]]*]\(#[^)]*\)", "", page.title + page.text)
        assert not re.findall(r"\d+", NAMES_WITH_DIGITS.sub("", prose)), page.title


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.path.stem)
def test_a_bundled_lesson_has_an_aim_and_a_recap(lesson):
    assert lesson.aim and lesson.pages[-1].title == "Recap"


def test_a_lessons_start_is_not_the_students_own_and_its_text_alone_says_what_to_press(window, tab):
    window.open_path(str(next(one.path for one in LESSONS if "discrepancy" in one.path.stem)))
    settle(window)
    assert tab.standing(tab.model.cost).verdict is Verdict.GIVEN and "Space" not in tab.narration
    tab.edit("reversing", tab.model.order[::-1].copy())
    settle(window)
    assert tab.standing(tab.model.cost).verdict is Verdict.OWN
    press(window, "F4")
    assert "Space" in tab.narration


def test_the_answer_is_what_the_solver_then_does(window, tab, tmp_path):
    (tmp_path / "mine.md").write_text(MINE, "utf-8")
    window.open_path(str(tmp_path / "mine.md"))
    settle(window)
    quiz = window.lessons.controller.panel.quiz
    for step in range(1, 7):
        question = quiz.question
        name = re.search("looks at (.*), now", question.text)[1]
        press(window, "Alt+1")
        place = ordinal([tab.problem.names[item] for item in tab.model.order].index(name) + 1)
        assert tab.player.step == step and question.answers[question.right].text.endswith(place)
        assert ("Right" in quiz.verdict.text()) == question.answers[0].text.endswith(place)
        press(window, "Alt+0")
    press(window, "Right")
    assert quiz.question is None


def test_a_stale_number_is_corrected_and_markup_stays_text(window, tab, tmp_path):
    (tmp_path / "mine.md").write_text(MINE, "utf-8")
    window.open_path(str(tmp_path / "mine.md"))
    settle(window)
    controller = window.lessons.controller
    cost = tab.problem.cost(tab.model.order)
    assert controller.panel.notice.text() == f"Line 11 says 1, but the run gives {cost}."
    assert controller.panel.title.text() == "One <b>x</b>"
    controller.panel.prose.anchorClicked.emit(QUrl(f"#{controller.checked.claims[1].step}"))
    settle(window)
    end = tab.problem.cost(tab.model.order)
    assert controller.panel.prose.toPlainText() == (
        f"It starts at {cost} and ends at {end}. <i>Plain</i>"
    )


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ('predict = "luck"', "no question"),
        ('views = ["x"]', "no view"),
        ('views = ["tree"]', "no view"),
        ("options = { cirlce = true }", "no option"),
        ('options = { circle = "no" }', "true or false"),
        ('options = { legend = { digraph = ["red"] } }', "no entry"),
        ('solver = "lds"\npage = "landscape"', "no solver"),
    ],
)
def test_a_fault_on_a_later_page_is_told_before_anything_changes(
    window, tab, tmp_path, slip, words
):
    before = tab.problem
    (tmp_path / "mine.md").write_text(f"{MINE}## Two\n```lopviz\n{slip}\n```\n", "utf-8")
    window.open_path(str(tmp_path / "mine.md"))
    settle(window)
    message = dismiss_message(window)
    assert "mine.md, line 14: " in message and words in message
    assert window.tab is tab and tab.problem is before and window.lessons.controller.lesson is None


def test_a_number_leads_to_the_pages_own_run_after_the_student_has_played(window, tab, tmp_path):
    (tmp_path / "mine.md").write_text(MINE, "utf-8")
    window.open_path(str(tmp_path / "mine.md"))
    settle(window)
    controller = window.lessons.controller
    end = controller.checked.claims[1]
    tab.edit("Reverse", tab.model.order[::-1].copy())
    controller.panel.prose.anchorClicked.emit(QUrl(f"#{end.step}"))
    settle(window)
    assert not window.findChildren(QMessageBox) and tab.start is None
    assert (tab.player.step, tab.problem.cost(tab.model.order)) == (end.step, end.value)


def test_edits_are_kept_on_cancel_and_the_page_says_so(window, tab):
    tab.edit("Reverse", tab.model.order[::-1].copy())
    before, controller = tab.problem, window.lessons.controller
    controller.open_first()
    settle(window)
    assert "Save your changes" in dismiss_message(window)
    assert tab.problem is before and tab.unsaved and "F6" in controller.panel.notice.text()


def test_the_panel_grows_with_the_type_and_scrolls_a_long_page(window):
    window.resize(1800, 700)
    window.lessons.controller.open_first()
    settle(window)
    panel = window.lessons.controller.panel
    before = panel.width()
    panel.setFont(sized(panel.font(), TypeSize.LEAD))
    wait_until(lambda: panel.width() > 1.1 * before, 10)
    panel.show_text(("Course", "A long page"), "Many words. " * 400)
    wait_until(panel.scroll_area.verticalScrollBar().maximum, 10)
    assert panel.prose.height() >= panel.prose.document().size().height()


def test_a_copy_can_be_edited_and_reloaded(window, tmp_path, monkeypatch):
    copy = tmp_path / "copy.md"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(copy), ""))
    window.lessons.controller.open_first()
    settle(window)
    press(window, ". F8")
    copy.write_text(
        copy.read_text("utf-8").replace(f"## {LESSONS[0].pages[1].title}", "## Round"), "utf-8"
    )
    press(window, "F6")
    assert window.lessons.controller.panel.title.text() == "Round"


def test_closing_a_lesson_brings_back_every_view_and_the_controls(window, tab):
    before = [key for key, pane in tab.area.panes().items() if pane.isVisible()]
    window.lessons.controller.open_first()
    settle(window)
    assert not tab.findChild(Sidebar).isVisible() and not tab.trace.isVisible()
    press(window, "F4")
    assert [key for key, pane in tab.area.panes().items() if pane.isVisible()] == before
    assert tab.findChild(Sidebar).isVisible()


def open_released(window, number, index=0):
    window.lessons.controller.open(RELEASED[number - 1], index)
    settle(window)
    return window.lessons.controller


def test_a_clicker_turns_the_pages_and_stops_at_the_end(window, tab):
    controller = window.lessons.controller
    controller.open(LESSONS[0].path, len(LESSONS[0].pages) - 2)
    settle(window)
    first = controller.index
    for key, turned in (("PgDown", 1), ("PgDown", 1), ("F5 PgUp", 0), ("PgDown", 1)):
        press(window, key)
        assert (controller.lesson.title, controller.index) == (LESSONS[0].title, first + turned)
    controller.onward.trigger()
    settle(window)
    assert (controller.lesson.title, controller.index) == (LESSONS[1].title, 0)


def test_a_picked_search_stays_through_the_exercises_but_not_into_a_lesson_that_is_opened(
    window, tab, tmp_path
):
    controller, file = window.lessons.controller, tmp_path / "mine.py"
    file.write_text("def search(state, rng):\n    yield\n")
    controller.open(LESSONS[-1].path)
    settle(window)
    controller.exercise.put_on_show(search := OwnSearch.read(file))
    press(window, "PgDown")
    assert (controller.index, tab.choice.solver) == (1, search)
    controller.open(LESSONS[-1].path)
    settle(window)
    assert tab.choice.solver == controller.page.settings["solver"]


def test_a_lesson_gives_page_down_and_the_speed_back(window, tab):
    tab.player.set_speed(1)
    controller = open_released(window, 7, 4)
    assert tab.player.speeds[tab.player.speed] == 100_000
    press(window, "Shift+Down")
    assert (controller.index, tab.player.frame.snapshot.stage) == (4, 1)
    press(window, "F4 PgDown")
    assert (tab.player.speed, tab.player.frame.snapshot.stage) == (1, 2)


def test_a_page_that_says_page_down_runs_its_levels_before_it_turns(window, tab):
    controller = open_released(window, 7, 1)
    while not tab.player.at_end:
        stage = tab.player.frame.snapshot.stage
        press(window, "PgDown")
        assert (controller.index, tab.player.frame.snapshot.stage) == (1, stage + 1)
    press(window, "PgDown")
    assert controller.index == 2


def test_the_released_lessons_still_hold(window):
    assert len(RELEASED) == 10
    for lesson in map(read_lesson, RELEASED):
        for page in lesson.pages:
            scene = build_scene(lesson, page)
            validate_page(lesson, page, scene, window.pages[scene.page])
            if scene.page != "race":  # Races are long, and the bundled lessons run the same ones.
                assert all(one.holds for one in check(lesson, page, scene).claims), page.title


def test_a_mark_shows_at_once_while_pointed_at_and_after_a_click(window, tab, tmp_path):
    text = '# M\n## P\n```lopviz\nexample = "four-teams"\n```\n[B→C→D→B](#mark) [A](#mark)'
    (tmp_path / "mine.md").write_text(text, "utf-8")
    window.open_path(str(tmp_path / "mine.md"))
    settle(window)
    prose = window.lessons.controller.panel.prose

    def marked():
        return ["".join(tab.problem.names[item] for item in one) for one in tab.model.marks.paths]

    assert marked() == ["BCDB"]
    prose.highlighted.emit(QUrl("#mark-1"))
    assert marked() == ["A"]
    prose.highlighted.emit(QUrl())
    assert marked() == ["BCDB"]
    prose.anchorClicked.emit(QUrl("#mark-1"))
    prose.highlighted.emit(QUrl())
    assert marked() == ["A"]
    press(window, "F4")
    assert marked() == []


@pytest.mark.parametrize(
    ("text", "is_lesson"),
    [
        ("# Sets\n## One\nThe size |S| counts.\n", True),
        ("# Sets\n## One\n" + "Some words. " * 9 + "\n\n| a | b |\n|-|-|\n| 1 | 2 |\n", True),
        ("# League\n## Spring\n| Home | Away | Score |\n|-|-|-|\n| A | B | 2-1 |\n", False),
    ],
)
def test_a_bar_alone_does_not_make_a_lesson_a_table(window, tmp_path, text, is_lesson):
    (tmp_path / "mine.md").write_text(text, "utf-8")
    assert window.lessons.open_path(str(tmp_path / "mine.md")) == is_lesson
    settle(window)
