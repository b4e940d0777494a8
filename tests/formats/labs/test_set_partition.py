import json

import pytest

from lopviz.cli.main import main
from lopviz.errors import InputError, LimitError
from lopviz.examples import EXAMPLES
from lopviz.examples.example import example_bytes
from lopviz.formats.labs.set_partition import file_bytes, read_data, recognises
from lopviz.problems.labs.set_partition import Subsets
from tests.solvers.labs.set_partition.checking import columns_of

PLAIN = "3 3\n5 3 1 2 3\n2 1 2\n1.5 2 3 1\n"


def contents(problem):
    names = problem.row_names, problem.column_names
    return problem.rows, columns_of(problem), problem.costs.tolist(), names


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode(),
        b"\xef\xbb\xbf" + PLAIN.replace("\n", "\r\n").encode(),
        PLAIN.replace("\n", " ").encode(),
        PLAIN.replace(" ", "\n\n\t").encode(),
        PLAIN.replace("\n", " # 7 is a remark\n").encode("utf-16"),
    ],
)
def test_any_line_breaks_and_encodings(data):
    expected = 3, [[0, 1, 2], [1], [2, 0]], [5, 2, 1.5], ((), ())
    assert contents(read_data(data, "a.txt")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", "line 1: there is no data"),
        ("winner,loser\na,b\n", "line 1: this is no OR-Library file"),
        ("3", "line 1: the file ends before the number of columns"),
        ("\n0 1\n", "line 2: the number of rows cannot be '0'"),
        ("2 2\n5 1 1\n", "line 2: the file ends after 1 of 2 columns"),
        ("2 1\n5 2\n1", "line 3: the file ends before a row of column 1"),
        ("2 1\n5 2 1\n3", "line 3: a row of column 1 cannot be '3': .* from 1 to 2"),
        ("2 1\n5 2 0 1", "line 2: a row of column 1 cannot be '0'"),
        ("2 1\n5 2 1 1", "line 2: column 1 has row 1 twice"),
        ("2 1\n5 3 1 2 2", "line 2: the number of rows in column 1 cannot be '3'"),
        ("2 1\n-5 1 1", "line 2: the cost of column 1 cannot be '-5'"),
        ("2 1\nnan 1 1", "line 2: the cost"),
        ("2 1\n1e999 1 1", "line 2: the cost"),
        ("2 1\n5 1 1\n\n6 1 2", "line 4: '6' follows the last of 1 column"),
        ("2 1\n5 1 1\n# row 3: c", "line 3: there is no row 3"),
        ("2 4\n1 1 2 9\n3\n1 2 4\n2\n3 4\n", "line 2: this is a set covering file"),
    ],
)
def test_errors_name_the_line(text, message):
    with pytest.raises(InputError, match=f"^a.txt, {message}"):
        read_data(text.encode(), "a.txt")


def test_a_huge_declared_size_is_refused():
    with pytest.raises(LimitError, match="rows are past the limit"):
        read_data(b"999999999999 1 5 1 1", "a.txt")


def test_files_read_back_exactly():
    odd = Subsets.of(2, [[1, 0], []], [0.1 + 0.2, 1e-9], row_names=("", "<b> #1: 東京"))
    for problem in (odd, *(example.load() for example in EXAMPLES["set-partition"])):
        assert contents(read_data(file_bytes(problem), "a")) == contents(problem)
    assert file_bytes(read_data(PLAIN.encode(), "a")).decode() == PLAIN


def test_only_files_that_leave_no_doubt_are_recognised():
    generated = file_bytes(EXAMPLES["set-partition"][1].load()).decode()
    for head in (PLAIN, generated, generated[:2000], example_bytes("crews.spp").decode()):
        assert recognises(head, "data.txt")
    assert recognises("1 1\n5 1 1", "folder/sppnw99.txt")
    for head in (
        "",
        "3\n0 1 2\n3 0 1\n2 1 0\n",
        "3 3\n1 1 2\n2 1 3\n3 1 1\n",
        "1 2\n2 3\n3 1\n",
        "4 2\n1 3 1 2 3\n2 3 1 2 4\n",
        "a b\n5 3 1 2 3\n",
    ):
        assert not recognises(head, "data.txt")


def test_of_the_public_files_just_two_are_recognised(shared):
    def head(path):
        with path.open("rb") as stream:
            return stream.read(1 << 16).decode(errors="replace")

    files = [path for path in shared.rglob("*") if path.is_file()]
    found = {path.name for path in files if recognises(head(path), "unnamed")}
    assert found == {"sppnw41.txt", "sppnw42.txt"}


def test_the_command_line_from_generate_to_a_checked_answer(tmp_path, capsys):
    path = tmp_path / "made.txt"
    assert main(["generate", "subsets", "--set", "rows=12", "-o", str(path)]) == 0
    assert main(["lab", "set-partition", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    lines = [list(map(int, line.split())) for line in path.read_text().splitlines()]
    chosen = [lines[column] for column in result["solution"]]
    assert sorted(row for line in chosen for row in line[2:]) == list(range(1, 13))
    assert result["cost"] == sum(line[0] for line in chosen)
    assert result["feasible"] and result["optimal"]


@pytest.mark.parametrize("text", ["3 1\n4 2 1 3", "3 3\n1 2 1 2\n1 2 2 3\n1 2 1 3"])
def test_the_command_line_says_when_there_is_no_solution(tmp_path, capsys, text):
    (path := tmp_path / "none.txt").write_text(text)
    main(["lab", "set-partition", str(path), "--json"])
    printed = capsys.readouterr()
    result = json.loads(printed.out)
    assert (result["feasible"], result["cost"], result["optimal"]) == (False, None, False)
    assert result["details"]["infeasible"]
    assert ("no column covers row 2" in printed.err) == text.startswith("3 1")
