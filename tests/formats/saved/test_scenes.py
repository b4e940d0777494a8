import json
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest

import lopviz
from lopviz.api.kinds import KINDS
from lopviz.errors import InputError, SettingError
from lopviz.examples import EXAMPLES
from lopviz.formats.saved import is_saved
from lopviz.formats.saved.scenes import read_scene, scene_bytes
from lopviz.problems.editing import no_games
from lopviz.problems.ranking import RankingProblem
from lopviz.scene import Choice, Scene
from tests.formats.saved.files import VERSION_1, changed, members_of, npy
from tests.samples import cost_of, least_cost, problem_of, random_matrix


def same(one, other):
    if is_dataclass(one):
        return all(same(getattr(one, f.name), getattr(other, f.name)) for f in fields(one))
    if isinstance(one, np.ndarray):
        return np.array_equal(one, other, equal_nan=one.dtype.kind == "f")
    if isinstance(one, dict):
        return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    return one == other


@pytest.fixture
def again(tmp_path):
    def again(scene):
        path = tmp_path / "again.lopviz"
        path.write_bytes(scene_bytes(scene, "lopviz"))
        return read_scene(path)

    return again


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_comes_back_as_it_was(kind, again):
    for example in EXAMPLES[kind][:3]:
        problem = example.load()
        start, choice = KINDS[kind].common_start(problem, 4), Choice("x", {"p": 0.1}, 7)
        for page in (kind, "race"):
            scene = Scene(page, problem, choice, start, 2**40, "a note", {"lanes": [{"a": None}]})
            assert same(again(scene), scene)


@pytest.mark.parametrize("path", sorted(VERSION_1.iterdir()), ids=lambda path: path.stem)
def test_saving_again_loses_nothing(path, again):
    scene = read_scene(path)
    assert same(again(scene), scene)


def test_awkward_names_and_weights_are_exact(again):
    names = ["=1+1", 'a"b\n', "浦和", "\udc80", " "]
    for problem in (
        *(problem_of(random_matrix(5, 1, kind), names) for kind in ("real", "huge", "negative")),
        RankingProblem.of(no_games()),
    ):
        assert same(again(Scene("ranking", problem)).problem, problem)


def test_other_programs_can_read_it():
    path = VERSION_1 / "weights.lopviz"
    with np.load(path, allow_pickle=False) as arrays:
        matrix = np.zeros((8, 8))
        matrix[arrays["data/tails"], arrays["data/heads"]] = arrays["data/weights"]
        best = arrays["run/best"]
    assert json.loads(members_of(path)["lopviz.json"])["run"]["best_cost"] == cost_of(matrix, best)


def test_the_results_do_not_depend_on_the_original(tmp_path):
    path = changed("games.lopviz", tmp_path / "a.lopviz", members={"original/data": b"\0"})
    assert same(read_scene(path).problem, read_scene(VERSION_1 / "games.lopviz").problem)


def test_no_path_in_a_file_is_followed(tmp_path):
    keys = {"original.options.names_file": "names.txt", "later": 1}
    scene = read_scene(changed("games.lopviz", tmp_path / "a.lopviz", keys))
    assert scene.original.options["names_file"] is None


def test_costs_are_worked_out_afresh_and_a_proof_must_fit_them(tmp_path):
    true, target = read_scene(VERSION_1 / "games.lopviz"), tmp_path / "a.lopviz"
    matrix, worse = true.problem.arcs.matrix(), true.moment.best[::-1]
    assert true.moment.proven
    for keys, members, cost in (
        ({"run.cost": 0, "run.best_cost": 0, "run.bound": 0}, {}, 1),
        ({"run.bound": 2}, {}, 1),
        ({}, {"run/best.npy": npy(worse)}, cost_of(matrix, worse)),
    ):
        moment = read_scene(changed("games.lopviz", target, keys, members)).moment
        assert (moment.cost, moment.best_cost, moment.bound) == (1, cost, None)
        assert not moment.proven


def test_a_file_is_told_by_its_ending_or_its_content(tmp_path):
    renamed, workbook = tmp_path / "download.zip", tmp_path / "book.xlsx"
    renamed.write_bytes((VERSION_1 / "games.lopviz").read_bytes())
    workbook.write_bytes(b"PK\x03\x04" + b"x" * 60)
    assert is_saved(renamed) and is_saved("missing.LOPVIZ")
    assert not any(map(is_saved, (workbook, tmp_path, "-", "a\0b")))


def test_the_functions_read_the_data_in_a_file():
    problem = lopviz.read(VERSION_1 / "games.lopviz")
    assert (problem.weighting, least_cost(problem.arcs.matrix())) == ("margin", 1)
    assert lopviz.read(VERSION_1 / "games.lopviz", weighting="points").weighting == "points"
    saved = read_scene(VERSION_1 / "recut.lopviz").problem
    read = KINDS["partition"].read
    assert same(read(str(VERSION_1 / "recut.lopviz")), saved)
    assert same(read(str(VERSION_1 / "recut.lopviz"), block_size=99), replace(saved, block_size=99))
    assert KINDS["tsp"].read(str(VERSION_1 / "tsp.lopviz")).title == "A tour of Europe"
    with pytest.raises(InputError, match="holds a partition problem: use `lopviz partition`"):
        lopviz.read(VERSION_1 / "recut.lopviz")
    with pytest.raises(SettingError, match="leave out alpha"):
        lopviz.read(VERSION_1 / "ballots.lopviz", alpha=1)
