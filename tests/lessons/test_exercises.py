"""The scores of the bundled exercises can be beaten, and only with each one's new idea."""

import math

import lopviz
from lopviz.cli.main import _parse, main
from lopviz.lessons.catalogue import FOLDER
from lopviz.lessons.exercise import Exercise
from lopviz.lessons.reading import read_lesson
from lopviz.lessons.scenes import build_scene
from lopviz.own_search import OwnSearch

LESSON = read_lesson(FOLDER / "11-your-own-search.md")
PAGES = [page for page in LESSON.pages if page.title.startswith("Exercise")]


def hill_climbing(state, rng):
    while True:
        for i, j in rng.integers(state.size, size=(100, 2)).tolist():
            if state.delta(i, j) < 0:
                state.move(i, j)
        yield


def annealing(state, rng, temperature=60):
    cooling = (10 / temperature) ** (1 / 3000)
    while True:
        for i, j in rng.integers(state.size, size=(100, 2)).tolist():
            delta = state.delta(i, j)
            if delta < 0 or rng.random() < math.exp(-delta / temperature):
                state.move(i, j)
            temperature *= cooling
        yield


def tabu_search(state, rng, tenure=6):
    free_at, step = [0] * state.size, 0
    while True:
        step += 1
        best = (math.inf, 0, 0)
        for i in rng.permutation(state.size):
            if free_at[state.order[i]] <= step:
                best = min(best, *((state.delta(i, j), i, j) for j in range(state.size) if j != i))
            if best[0] < 0:
                break
        _, i, j = best
        free_at[state.order[i]] = step + tenure
        state.move(i, j)
        yield


def test_each_exercise_is_beaten_by_its_own_solution_and_not_by_the_one_before():
    scene = build_scene(LESSON, PAGES[0])
    exercises = [Exercise.of(page.settings["exercise"], scene) for page in PAGES]
    assert {(one.seeds, one.evaluations) for one in exercises} == {(10, 3000)}
    assert all(page.settings["generate"] == PAGES[0].settings["generate"] for page in PAGES)
    climbed, annealed, tabu = (
        exercises[0].score(scene.problem, OwnSearch.of_function(search), threads=1)
        for search in (hill_climbing, annealing, tabu_search)
    )
    first, second, third = (exercise.beat for exercise in exercises)
    assert first > climbed > second > annealed > third > tabu

    names = {}
    exec((FOLDER.parent / "my_search.py.txt").read_text(), names)
    template = OwnSearch.of_function(names["search"])
    # Swaps of neighbours are stuck by then, so the rest of the budget would change nothing.
    assert Exercise(first, 300).score(scene.problem, template, threads=1) > first


def test_the_commands_of_an_exercise_give_its_data_and_its_limits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scene, settings = build_scene(LESSON, PAGES[0]), PAGES[0].settings
    generate, compare = Exercise.of(settings["exercise"], scene).commands(settings, "mine.py")
    assert main(generate) == 0
    asked = _parse(compare)
    assert (asked.solver, asked.evaluations, asked.seeds) == (["mine.py"], 3000, "10")
    written, shown = (
        lopviz.rank(data, solver=tabu_search, steps=9, seed=4)
        for data in (*asked.files, scene.problem)
    )
    assert (written.order, written.cost) == (shown.order, shown.cost)
