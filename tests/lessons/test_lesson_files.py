import pytest

from lopviz.errors import InputError
from lopviz.lessons.figures import CheckedPage, check
from lopviz.lessons.reading import read_lesson
from lopviz.lessons.scenes import build_scene

HEAD = "# Title\n\nA summary.\n\n## Page\n\n```lopviz\n"
FOUR = 'example = "four-teams"\n'


def played(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "mine.md"
    path.write_bytes(text.encode(encoding))
    lesson = read_lesson(path)
    return lesson, [check(lesson, page, build_scene(lesson, page)) for page in lesson.pages]


@pytest.mark.parametrize(
    ("rest", "line", "words"),
    [
        (FOUR + "solver = rls\n```", 9, "one setting a line"),
        (FOUR + "solver = “rls”\n```", 9, "one setting a line"),
        (FOUR + 'solvr = "rls"\n```', 9, "no setting 'solvr'"),
        (FOUR + 'seed = "one"\n```', 9, "seed = 1"),
        (FOUR + "seed = -1\n```", 9, "seed"),
        (FOUR + "step = true\n```", 9, "step = 12"),
        (FOUR + "speed = nan\n```", 9, "speed = 30"),
        (FOUR + 'solver = "tabu"\n```', 9, "no solver 'tabu'"),
        (FOUR + 'solver = "rls"\n\n[parameters]\np = 7\n```', 11, "p cannot be 7"),
        (FOUR + 'solver = "mine.py"\n```', 9, "never runs"),
        (FOUR + "exercise = { beat = 3 }\n```", 9, "evaluations"),
        (FOUR + 'start = ["A", "B"]\n```', 9, "list once each"),
        (FOUR + 'page = "tsp"\n```', 9, "cannot be on the page"),
        (FOUR + 'page = "race"\noptions = { clock = "sun" }\n```', 10, "no clock"),
        (FOUR + 'predict = "winner"\n```', 9, "use move, item or change"),
        (FOUR + "generate = { items = 5 }\n```", 9, "goes with generator"),
        (FOUR + 'page = "race"\nsolver = "rls"\n```', 10, "lanes"),
        (FOUR + "block_size = 3\n```", 9, "is for partition"),
        (FOUR + 'weighting = "voters"\n```', 9, "does not suit"),
        (FOUR + 'file = "x.csv"\n```', 9, "keep one"),
        ('example = "nine-teams"\n```', 8, "no example"),
        ('file = "absent.csv"\n```', 8, "beside the lesson"),
        ('generator = "tournament"\ngenerate = { teams = 5 }\n```', 9, "no parameter 'teams'"),
        ('solver = "rls"\n```', 8, "name no data"),
        (FOUR + "\nText.", 7, "never end"),
        (FOUR + "```\n\n```lopviz\nseed = 1\n```", 11, "two blocks"),
        (FOUR + "```\n\nText\n[1](#price)", 12, "no figure 'price'"),
        (FOUR + "```\n\n[1](#cost@soon)", 11, "no step"),
        (FOUR + 'page = "race"\n```\n[1](#wins.A.B)', 9, "add seeds"),
        (FOUR + "```\n\n[A→E](#mark)", 11, "no 'E' to mark"),
        (FOUR + "```\n\nText\n[B→C→A](#mark)", 12, "from C to A"),
        (FOUR + '```\n\n[nothing](#mark "")', 11, "names nothing"),
        (FOUR + "```\n\n[A](#mark@soon)", 11, "no step"),
        (FOUR + 'page = "race"\n```\n[A](#mark)', 11, "shows no marks"),
        (FOUR + 'solver = "rls"\n```\n[A](#node)', 11, "no search tree"),
        (FOUR + 'solver = "lds"\n```\n[A→A](#node@end)', 11, "no node A→A"),
        (FOUR + '```\n\n## Next\n\n```lopviz\nsolver = "x"\n```', 14, "no solver 'x'"),
    ],
)
def test_a_fault_is_told_with_its_line(tmp_path, rest, line, words):
    with pytest.raises(InputError) as caught:
        played(tmp_path, HEAD + rest)
    assert str(caught.value).startswith(f"mine.md, line {line}: ") and words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "line 1: there is no title"),
        ("\n# Title\nText", "line 2: there is no page"),
        ("# T\n```lopviz\nseed = 1\n```\n## P", "line 2: these settings are on no page"),
        ("# T\n## P\n[3](#cost)", "line 3: no run gives this number"),
        ("# T\n## P\n[A](#mark)", "line 3: there is no data to mark"),
    ],
)
def test_a_lesson_without_its_parts_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        played(tmp_path, text)


def test_a_page_goes_on_from_the_one_before_until_it_names_data(tmp_path):
    _, pages = played(
        tmp_path,
        HEAD + FOUR + 'solver = "rls"\nparameters = { p = 0.5 }\nseed = 3\nstep = 2\n```\n'
        "## Only text\n"
        "## Other seed\n```lopviz\nseed = 4\n```\n"
        '## Other solver\n```lopviz\nsolver = "rls-half"\n```\n'
        '## Other data\n```lopviz\nexample = "seven-teams"\n```\n',
    )
    seen = [
        (s.choice.solver, s.choice.parameters.get("p"), s.choice.seed, s.step)
        for s in (page.scene for page in pages)
    ]
    assert seen == [
        ("rls", 0.5, 3, 2),
        ("rls", 0.5, 3, 2),
        ("rls", 0.5, 4, 0),
        ("rls-half", 0.01, 4, 0),
        ("auto", None, 0, 0),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_numbers_are_checked_on_a_teachers_own_file(tmp_path, encoding):
    (tmp_path / "games.csv").write_text("winner,loser\n東,西\n西,南\n南,東\n", "utf-8")
    text = (
        '# 順位づけの授業\n## はじめに\n```lopviz\nfile = "games.csv"\nsolver = "hill-climbing"\n'
        'start = ["南", "西", "東"]\n```\n番狂わせの数を数えましょう。\n'
        "[2](#cost) [?](#cost@end) [7](#cost@end) [3.0](#items)\n"
    )
    lesson, [page] = played(tmp_path, text.replace("\n", "\r\n"), encoding)
    assert lesson.title == "順位づけの授業"
    assert [(one.text, one.is_wrong) for one in page.claims] == [
        ("2", False),
        ("1", False),
        ("1", True),
        ("3.0", False),
    ]


def test_marks_name_items_arcs_and_nodes(tmp_path):
    (tmp_path / "games.csv").write_text('winner,loser\nA,B b\nB b,"C, c"\n"C, c",A\n', "utf-8")
    _, [page] = played(
        tmp_path,
        HEAD + 'file = "games.csv"\nsolver = "lds"\n```\n'
        '[A → B\nb->C, c](#mark) [these](#mark "B b, A→B b") [root](#node@end "")',
    )
    a, b, c = map(page.scene.problem.names.index, ["A", "B b", "C, c"])
    assert [(one.marks.paths, one.marks.nodes) for one in page.marks] == [
        (((a, b, c),), ()),
        (((b,), (a, b)), ()),
        ((), ((),)),
    ]


def test_other_code_is_only_text(tmp_path):
    lesson, pages = played(tmp_path, "# T\n## P\n```python\n## not a page\nraise SystemExit\n```\n")
    assert len(lesson.pages) == 1 and "raise SystemExit" in lesson.pages[0].text
    assert pages == [CheckedPage()]
