"""The reader as a whole: public files, the preview, progress, options and damaged input."""

import argparse
import dataclasses
import json
import random
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from lopviz.cli.reading import add_reading_flags, reading_options
from lopviz.errors import LopvizError, SettingError
from lopviz.formats.core.options import RANKING_LAYOUTS, RANKING_ROLES, ReadOptions
from lopviz.formats.ranking.reading import READER, read_data, read_file
from tests.formats import test_containers
from tests.formats.ranking import test_ballot_files, test_grids, test_lists, test_questions
from tests.formats.told import check, read, results_of

PAGE = Path(__file__).parents[2] / "docs/reference/results.md"
EVERY_CASE = [
    case
    for test in (
        test_lists.test_match_lists,
        test_lists.test_edge_lists,
        test_grids.test_cross_tables,
        test_grids.test_matrices,
        test_ballot_files.test_ballots,
        test_containers.test_containers,
        test_questions.test_tables_that_are_read,
        test_questions.test_tables_that_are_asked_about,
    )
    for case in test.pytestmark[0].args[1]
]
SPLINTERS = [*',;\t|"\n {}[]<>#-:=/\\\x00²٣½○×', "\r", "1e999", "9" * 5000, "nan", "-1", "0", "A"]


def flags(words):
    parser = argparse.ArgumentParser()
    add_reading_flags(parser)
    return reading_options(parser.parse_args(shlex.split(words)))


def test_every_public_file_gives_its_published_counts(shared):
    for entry in json.loads((shared / "results" / "manifest.json").read_text("utf-8")):
        if entry["items"] is not None:
            reading = read_file(shared / "results" / entry["file"])
            counts = dataclasses.astuple(reading.data.counts())
            keys = ("items", "decided", "draws", "skipped_rows")
            assert counts == pytest.approx([entry.get(key, 0) for key in keys]), entry["file"]
            assert reading.confident, entry["file"]
            matrix = reading.data.arcs(reading.data.weightings[0]).matrix()
            two_way = (matrix + matrix.T - abs(matrix - matrix.T)).sum() / 4
            assert two_way == pytest.approx(entry.get("unavoidable_two_way", two_way)), entry[
                "file"
            ]


def test_shootouts_in_the_j_league(shared):
    path = shared / "results" / "japan" / "jleague_1993_all.csv"
    counts = read_file(path, ReadOptions(shootouts="decide")).data.counts()
    assert (counts.decided, counts.draws) == (377, 1)


def test_each_lolib_family_gives_its_published_total(shared):
    rows = [
        line.split(",") for line in (shared / "lolib" / "best_known.csv").read_text().split()[1:]
    ]
    for name, size, agreement, cost in {row[0].split("/")[0]: row for row in rows[::-1]}.values():
        counts = read_file(shared / "lolib" / name).data.counts()
        assert (counts.items, counts.decided) == (int(size), int(agreement) + int(cost))


def test_the_examples_in_the_manual_read_as_it_says():
    page = PAGE.read_text("utf-8")
    examples = re.findall(
        r"```\w*\n([^`]*)```\n\n(?:With `([^`]*)`, this|This) reads as \*(.*?)\*", page
    )
    layouts = set()
    for text, words, summary in examples:
        reading = read_data(text.encode(), "example", flags(words))
        assert reading.summary == summary
        layouts.add(reading.preview.layout)
    assert layouts >= set(RANKING_LAYOUTS)
    assert all(f"`{word}`" in page for word in [*RANKING_LAYOUTS, *RANKING_ROLES])


def test_the_preview_shows_the_table_and_its_roles():
    preview = read("Our cup\nDate,Home,FT,Away,\n1 May,A,2-1,B,x\n2 May,B,,C\n").preview
    assert (preview.format, preview.encoding, preview.separator) == ("text", "utf-8", ",")
    assert (preview.layout, preview.header, preview.lines) == ("matches", 2, (3, 4))
    assert preview.columns == ("Date", "Home", "FT", "Away", "5")
    assert preview.roles == ("label", "first", "score", "second", "ignore")
    assert preview.rows[1] == ("2 May", "B", "", "C", "")
    assert preview.skipped == ((1, "a title"), (4, "not played"))


def test_a_doubt_carries_the_preview():
    preview = check("A,B,1\nB,C,0\nA,C,0.5\n", "!--column").preview
    assert preview.rows[2] == ("A", "C", "0.5")


def test_handing_the_preview_back_as_options_changes_nothing():
    for text, expected, options in EVERY_CASE:
        if expected.startswith(("!", "?")) or not (first := read(text, **options)).preview.columns:
            continue
        shown = first.preview
        assert set(shown.roles) <= set(READER.layouts[shown.layout]), text
        columns = dict(zip(shown.columns, shown.roles, strict=True))
        again = options | {"layout": shown.layout, "columns": columns, "header": shown.header}
        assert results_of(read(text, **again).data) == results_of(first.data), text


def test_progress_rises_to_one_and_can_cancel():
    data = ("winner,loser\n" + "Ann,Bo\nBo,Cy\n" * 60_000).encode()
    seen = []
    read_data(data, "long", progress=seen.append)
    assert seen == sorted(seen) and seen[-1] == 1 and len(set(seen)) > 4

    def cancel(fraction):
        if fraction > 0.4:
            raise ValueError("cancelled")

    with pytest.raises(ValueError, match=r"^cancelled$"):
        read_data(data, "long", progress=cancel)


def test_flags_and_json_give_the_same_options():
    options = flags(
        "--column FT=score --where Year=1 --where Year=2 --separator tab --no-merge-names"
    )
    assert options == ReadOptions(
        columns={"FT": "score"}, where={"Year": [1, 2]}, separator="\t", merge_names=False
    )
    assert ReadOptions(**json.loads(json.dumps(dataclasses.asdict(options)))) == options
    assert flags("") == ReadOptions()


@pytest.mark.parametrize(
    "options",
    [
        {"layout": "poem"},
        {"alpha": 2},
        {"columns": {"a": "king"}},
        {"columns": 3},
        {"header": -1},
        {"separator": "ab"},
        {"sheet": "x"},
        {"winner": "column"},
        {"alpha": 0.5},
    ],
)
def test_an_option_that_is_wrong_or_has_no_effect_is_refused(options):
    with pytest.raises(SettingError):
        read("winner,loser\nA,B\n", **options)


def test_a_small_file_loads_no_heavy_library():
    script = (
        "import sys; from lopviz.formats.ranking.reading import read_data; read_data(b'A,B', 'x');"
        "print({'networkx', 'numba', 'charset_normalizer', 'python_calamine'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def damaged(data, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 3, 12, len(data)])
        insert = chance.choice([b"", chance.choice(SPLINTERS).encode(), data[start:end] * 2])
        data = (
            data[:start] + (chance.randbytes(1) if chance.random() < 0.1 else insert) + data[end:]
        )
    return data


def stray_options(chance):
    columns = {
        chance.randint(1, 5): chance.choice(list(RANKING_ROLES))
        for _ in range(chance.randint(1, 3))
    }
    options = {
        "layout": chance.choice(list(RANKING_LAYOUTS)),
        "columns": columns,
        "header": chance.randrange(3),
        "where": {1: "A"},
        "separator": chance.choice(",; >"),
    }
    return {key: value for key, value in options.items() if chance.random() < 0.25}


@pytest.mark.parametrize("seed", range(4))
def test_damaged_input_gives_only_our_own_errors(seed):
    chance = random.Random(seed)
    for text, _, options in EVERY_CASE:
        data = text if isinstance(text, bytes) else text.encode()
        for trial in ((damaged(data, chance), options), (data, stray_options(chance))):
            try:
                comparisons = read(trial[0], **trial[1]).data
            except LopvizError as error:
                assert "\n" not in str(error) and str(error).startswith("table"), trial
                continue
            assert len(set(comparisons.names)) == len(comparisons.names), trial
            for weighting in comparisons.weightings:
                assert comparisons.arcs(weighting).size == len(comparisons.names)
