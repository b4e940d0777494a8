import numpy as np
import pytest

from lopviz.errors import LopvizError
from lopviz.examples.tsp import EXAMPLES
from lopviz.formats.labs.tsp import file_bytes, read_data, recognises
from lopviz.problems.generators.tsp import CitiesParameters, cities
from lopviz.problems.labs.tsp import Cities
from tests.formats.workbook_files import xlsx

HEAD = "NAME: t\nTYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
POINTS = [[1.5, -2], [30, 4]]
AWKWARD = ("=1+1", "# 5", 'a;b;"c",d', "7", "東京\tx", "", "x", "'q", "% 2", "a\nb")


def read(text, encoding="utf-8"):
    return read_data(text.encode(encoding), "f")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (HEAD + "1 1.5 -2\n2 30 4\nEOF\nanything", ()),
        (HEAD.replace(": ", " :\t").replace("\n", " \r\n") + " 1\t1.5e0 -2\r\n\r\n002 3e+1 4", ()),
        (HEAD.replace(": ", ":").lower() + "1 1.5 -2\n2 30 4\nDISPLAY_DATA_SECTION\n1 0 0", ()),
        ("1.5,-2\n30,4", ()),
        (",0,1\n0,1.5,-2\n1,30,4", ("0", "1")),
        ("2\n1.5 -2\n30 4\n", ()),
        ("Our depots\n\ny;x\n-2;1,5\n4;30\n", ()),
        ("# x y\n1.5 -2\n# the last\n30 4\n", ()),
        ("across\tup\n1.5\t−2\n30\t4\n", ()),
        ("1 1.5 -2\n2 30 4\n", ("1", "2")),
        ("New York 1.5 -2\nRome 30 4\n", ("New York", "Rome")),
        ('1.5,-2,"Bonn, Rhein"\n30,4,Rome\n', ("Bonn, Rhein", "Rome")),
        ("id,City,lat,lon,people\n7,A,-2,1.5,9\n3,B,4,30,8\n", ("A", "B")),
        ("| name | X (km) | Y (km) |\n|---|---|---|\n| A | 1.5 | -2 |\n| B | 30 | 4 |", ("A", "B")),
    ],
)
def test_the_usual_ways_to_write_cities(text, names):
    problem = read(text)
    assert (problem.points.tolist(), problem.names) == (POINTS, names)
    assert problem.metric == ("EUC_2D" if "euc_2d" in text.lower() else "REAL")


def test_a_workbook():
    problem = read_data(xlsx({"Empty": [], "Map": [["x", "y"], *POINTS]}), "f")
    assert problem.points.tolist() == POINTS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_encodings(encoding):
    assert read("名前,x,y\n東京,1,2\n大阪,3,4\n", encoding).names == ("東京", "大阪")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: there are no cities"),
        ("x,y\n", "line 1: there are no cities"),
        ("x,y\n1,2\n3,abc\n", "line 3: 'abc' is no coordinate"),
        ("1,abc\n1,2\n3,4\n", "line 1: '1 abc' is no city"),
        ("#N/A,2\n1,2\n", "line 1: '#N/A 2' is no city"),
        ("x,y\n1,2\n3\n", "line 3: a coordinate is missing"),
        ("x,y\n1,2\n3,5,4\n", "line 3: there are 3 cells, not 2"),
        ("x,y\n1,2\n3,nan\n", "line 3: 'nan' is no coordinate"),
        ("x,y\n1,2\n3,1e999\n", "line 3: '1e999' is past"),
        ("5,1,2\n3,4,4\n", "line 1: there are 3 numbers: name two columns x and y"),
        ("x;y\n1;2\n1,234;5\n", "line 3: '1,234' may have a decimal mark"),
        (HEAD + "EOF\n", "line 6: there are no cities"),
        (HEAD + "1 0 0\n", "line 3: DIMENSION is 2, but the file lists 1 city"),
        (HEAD + "1 0 0\n1 2 2\n", "line 7: city 1 is listed twice"),
        (HEAD + "1 0 0\n2 2\n", "line 7: '2 2' is no city"),
        (HEAD + "1 0 0\n2 2 nan\n", "line 7: 'nan' is no coordinate"),
        (HEAD + "1 0 0\n2 2 1e13\n", "line 7: '1e13' is past"),
        (HEAD + "1 0 0\n2 2 2\nFIXED_EDGES_SECTION\n", "line 8: 'FIXED_EDGES_SECTION' is not read"),
        (HEAD.replace("EUC_2D", "EXPLICIT"), "line 4: EDGE_WEIGHT_TYPE 'EXPLICIT' is not read"),
        (HEAD.replace("TSP", "ATSP"), "line 2: TYPE 'ATSP' is not read"),
        (HEAD.replace(": 2", ": two"), "line 3: DIMENSION cannot be 'two'"),
        (HEAD.replace(": 2", ": 9999999999"), "line 3: 9,999,999,999 cities are past the limit"),
        ("NODE_COORD_SECTION\n1 0 0\n", "line 1: there is no EDGE_WEIGHT_TYPE"),
    ],
)
def test_an_error_names_its_line(text, message):
    with pytest.raises(LopvizError) as caught:
        read(text)
    assert str(caught.value).startswith(f"f, {message}")


@pytest.mark.parametrize(
    "problem",
    [
        *(example.load() for example in EXAMPLES),
        cities(CitiesParameters(1, "clustered"), 0),
        Cities([[1.234, 5.678]]),
        Cities([[0.1 + 0.2, -1e-300], [1e100, 3]]),
        Cities(np.arange(20).reshape(10, 2) / 7, names=AWKWARD),
        Cities(np.arange(20).reshape(10, 2) / 7, "ATT", AWKWARD, tuple(range(9, -1, -1))),
        Cities([[1, 2]], names=("NODE_COORD_SECTION",)).with_city([3, 4]),
    ],
)
def test_a_written_file_reads_back_exactly(problem):
    again = read_data(file_bytes(problem), "f")
    assert again.points.tolist() == problem.points.tolist()
    assert (again.metric, again.names, again.ids) == (problem.metric, problem.names, problem.ids)


def test_only_files_that_leave_no_doubt_are_recognised():
    assert recognises("", "A.TSP") and recognises(HEAD, "a") and recognises("x,y\n1,2\n", "a.csv")
    for other in ("1,2\n3,4\n", "winner,loser\nx,y\n", "x,y\ny,z\n", ",x,y\nx,0,1\ny,2,0\n"):
        assert not recognises(other, "a.csv")
