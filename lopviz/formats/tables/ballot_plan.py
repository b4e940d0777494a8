"""Finding ballots in a sheet: a voter a row, with ranks under candidates or names in order."""

import math
import re
from collections import Counter

from lopviz.formats.names import name_key
from lopviz.formats.tables.headers import header_key, says
from lopviz.formats.tables.numbers import any_number, folded, is_missing, is_number
from lopviz.formats.tables.plan import Plan, given_roles, show_plan
from lopviz.formats.tables.sample import Sample
from lopviz.formats.tables.table import Row, Table, commonest, filled

BALLOT_LAYOUTS = ("ranks", "rank-columns", "ratings", "choices")
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]
_PLACE = r"choice|rank|ranked|place|pref|preference|pick|favou?rite|wahl|platz|位|希望|候補|番目"
_RANK = re.compile(
    rf"(?:(?:{_PLACE}) ?|[#=t第])?(\d{{1,4}})(?:\.0|st|nd|rd|th|[.=])? ?(?:{_PLACE})?(?: ?[-(].*[a-z)])?"
)
_ABOUT_VOTER = re.compile(r"id|no|age|year|score|timestamp|index|precinct|district|年齢|学年|番号")
_WIDEST = 2_000


def to_rank(cell: str) -> float:
    """Read "2", "2nd", "Second choice" or "第2位". Anything else is NaN."""
    text = folded(cell)
    for rank, word in enumerate(_ORDINALS, 1):
        text = text.replace(word, str(rank))
    match = _RANK.fullmatch(text)
    return float(match[1]) if match else any_number(cell)


def place_in(title: str) -> float:
    """Read the place that a header such as "Your 2nd choice" or "Fruit [Rank 2]" asks for."""
    text = folded(title)
    for rank, word in enumerate(_ORDINALS, 1):
        text = re.sub(rf"\b{word}(?=$|\]|[ _]?(?:{_PLACE}))", f"{rank}th", text)
    match = re.search(
        rf"(\d{{1,4}})(?:st|nd|rd|th)(?![a-z])|(?:{_PLACE})[ _#]*(\d{{1,4}})|(\d{{1,4}})\.? ?(?:{_PLACE})"
        r"|^#?(\d{1,4})$|\[#?(\d{1,4})\]$",
        text,
    )
    return float(next(filter(None, match.groups()))) if match else math.nan


def candidate_in(title: str) -> tuple[str, str]:
    """Split a form's header, "Rank these [Apple]", into the question and the candidate."""
    match = re.fullmatch(r"(.*?)\s*\[(.+)\]", title, re.DOTALL)
    return (match[1], match[2]) if match else ("", title)


def listed_names(cell: str) -> list[str]:
    """Split a whole ballot in one cell, as in "A;B;C;" or "A > B > C"."""
    return [name for name in re.split(r"[;>]", cell) if name.strip()]


def plan_ballots(table: Table) -> Plan | None:
    """Find ballots under a header. With a ballot layout given, take what fits it best."""
    layout = table.job.options.layout
    usual = commonest(map(filled, table.sample(0)))
    headers = [row for row in table.header_candidates()[:10] if 2 * filled(row[1]) > usual]
    headers = [row for row in headers if filled(row[1]) > 1 or not usual][:2]
    for header in headers:
        if len(header[1]) <= _WIDEST or layout:
            sample = Sample([cells for line, cells in table.head if line > header[0]])
            for find in (_choices, _rank_columns, _ranks):
                if plan := find(table, header, sample):
                    return _with_given(table, plan)
    return plan_bare_ballots(table) if layout else None


def _with_given(table: Table, plan: Plan) -> Plan:
    if plan.header and plan.layout != "rank-columns":
        counts = [c for c, title in enumerate(plan.header[1]) if says(title, "weight")]
        plan.roles |= dict.fromkeys([c for c in counts if c not in plan.roles][:1], "weight")
    plan.roles |= given_roles(table, plan.header)
    show_plan(table, plan)
    return plan


def _is_ranking(ranks: list[float]) -> bool:
    """Tell whether numbers run from 1 with no gap but those that ties leave."""
    ranks = sorted(rank for rank in ranks if rank > 0)
    steps = zip(ranks, [0, *ranks], range(1, len(ranks) + 1), strict=False)
    return all(rank in (last, last + 1, place) for rank, last, place in steps)


def _look_ranked(ballots: list[list[float]]) -> bool:
    ballots = [[rank for rank in ranks if rank > 0] for ranks in ballots]
    ballots = [ranks for ranks in ballots if ranks]
    strict = sum(len(set(ranks)) == len(ranks) > 1 for ranks in ballots)
    fitting = sum(map(_is_ranking, ballots))
    return bool(ballots) and fitting >= 0.8 * len(ballots) and strict >= 0.3 * len(ballots)


def _rank_cells(sample: Sample, header: list[str]) -> list[int]:
    return [
        column
        for column, title in enumerate(header)
        if title
        and sample.share(column, lambda text: not math.isnan(to_rank(text))) >= 0.9
        and not (says(title, "weight") and len(title) > 1)
    ]


def _ranks(table: Table, header: Row, sample: Sample) -> Plan | None:
    job, titles = table.job, header[1]
    layout = job.options.layout
    if layout not in (None, "ranks", "ratings") or (
        all(map(is_number, titles)) and not job.options.header
    ):
        return None
    given = given_roles(table, header)
    columns = [
        column
        for column in _rank_cells(sample, titles)
        if not says(titles[column], "voter")
        and not _ABOUT_VOTER.fullmatch(header_key(titles[column]))
        if given.get(column, "entry") == "entry"
    ]
    questions = Counter(candidate_in(titles[column])[0] for column in columns)
    grids = [question for question, count in questions.items() if question and count > 1]
    if len(grids) > 1:
        show_plan(table, Plan("ranks", header, dict.fromkeys(columns, "entry")))
        asked = {candidate_in(titles[c])[0] for c, role in given.items() if role == "entry"}
        grids = [question for question in grids if question in asked]
        if len(grids) != 1:
            raise job.error(
                "several questions ask for ranks: name a column of one, as in "
                f"--column {columns[0] + 1}=entry"
            )
    if grids:
        columns = [column for column in columns if candidate_in(titles[column])[0] == grids[0]]
    ranks = {column: [to_rank(text) for text in sample.cells(column)] for column in columns}
    if layout != "ratings":
        ranks = {
            c: its
            for c, its in ranks.items()
            if not any(rank > len(columns) for rank in its) or grids
        }
        if not layout:
            ranks = {
                c: its
                for c, its in ranks.items()
                if grids or not all(map(is_missing, sample.cells(c))) or min(ranks) < c
            }
    plan = Plan(layout or "ranks", header, dict.fromkeys(ranks, "entry"))
    if len(ranks) < 2:
        return None
    if layout or _look_ranked([list(row) for row in zip(*ranks.values(), strict=True)]):
        spare = [c for c in range(sample.width) if c not in ranks and sample.kind(c) == "text"]
        return plan if layout or grids or len(ranks) > 2 or len(spare) < 2 else None
    if grids:
        show_plan(table, plan)
        raise job.error(
            "the numbers may be ranks or marks: give --layout ranks if 1 is best, "
            "or --layout ratings if the highest is"
        )
    return None


def _rank_columns(table: Table, header: Row, sample: Sample) -> Plan | None:
    layout, titles = table.job.options.layout, header[1]
    names = sample.of_kind("text")
    columns = [c for c in _rank_cells(sample, titles) if names and c > names[0]]
    if layout not in (None, "rank-columns") or not columns:
        return None
    columns = [
        c for c in columns if not says(titles[c], "total") and not says(titles[c], "standing")
    ]
    ranks = [[to_rank(text) for text in sample.cells(column)] for column in columns]
    by_voters = bool(columns) and all(says(titles[column], "voter") for column in columns)
    by_rows = says(titles[names[0]], "voter") or _look_ranked(
        [*map(list, zip(*ranks, strict=True))]
    )
    fits = len(names) == 1 and len(columns) > 1 and len(sample.rows) > 2 and _look_ranked(ranks)
    if layout or (fits and (by_voters or not by_rows)):
        return Plan("rank-columns", header, dict.fromkeys(columns, "entry") | {names[0]: "name"})
    return None


def _choices(table: Table, header: Row, sample: Sample) -> Plan | None:
    layout = table.job.options.layout
    if layout not in (None, "choices"):
        return None
    places = {c: place for c, title in enumerate(header[1]) if (place := place_in(title)) == place}
    ordered = sorted(places.values()) == [*range(1, len(places) + 1)]
    worded = not all(is_number(header[1][column]) for column in places)
    named = all(sample.kind(column) in ("text", "blank") for column in places)
    paired = len(places) == 2 and any(
        says(title, "result") or says(title, "score") for title in header[1]
    )
    plain = len(places) == 2 and not re.search(_PLACE, folded(header[1][min(places)]))
    if len(places) > 1 and ordered and (named or worded) and (layout or not (paired or plain)):
        return Plan("choices", header, dict.fromkeys(places, "entry"))
    for column in sample.of_kind("text"):
        ballots = [
            sorted(map(name_key, listed_names(text))) for text in sample.cells(column) if text
        ]
        if len(ballots[0]) > 2 and ballots.count(ballots[0]) >= max(0.8 * len(ballots), 2):
            is_data = (
                sorted(map(name_key, listed_names("".join(header[1][column : column + 1]))))
                == ballots[0]
            )
            return Plan("choices", None if is_data else header, {column: "entry"})
    return None


def plan_bare_ballots(table: Table) -> Plan | None:
    """Find ballots with no header that tells of them: rows that order one pool of names."""
    job, layout = table.job, table.job.options.layout
    header = (
        next(iter(table.header_candidates()), None)
        if job.options.header or table.has_header
        else None
    )
    rows = table.sample(header[0] if header else 0)
    start = next((line - 1 for line, cells in table.head if filled(cells) > 1), 0)
    sample = Sample(rows)
    if sample.width > _WIDEST and not layout:
        return None
    columns = _pooled(sample) if layout in (None, "choices") else []
    if len(columns) < 2:
        columns = sample.of_kind("number")
        plan = Plan(layout, header, dict.fromkeys(columns, "entry"), start)
        if layout:
            return _with_given(table, plan)
        numbers = [list(row) for row in zip(*map(sample.numbers, columns), strict=True)]
        whole = len(columns) == sample.width > 2 and len(rows) > 1
        if whole and all(sorted(row) == [*range(1, len(row) + 1)] for row in numbers):
            show_plan(table, plan)
            raise job.error(
                "each row may give the candidates' ranks or list their numbers in order: "
                "give --layout ranks or --layout choices"
            )
        return None
    prose = job.shown.separator == " " and len(set(map(len, rows))) > 1
    if not layout and (prose or (len(columns) < 3 and job.shown.separator != ">")):
        return None
    others = {key for column in columns for key in sample.keys(column)[1:]}
    if (
        len(rows) > 2
        and job.options.header is None
        and not others & {sample.keys(c)[0] for c in columns}
    ):
        header = next(row for row in table.head if row[1] is rows[0])
        job.assume("Each row is read as a ballot, with the best on the left.")
    widest = (
        range(columns[0], max(len(cells) for cells in rows))
        if columns[-1] == sample.width - 1
        else columns
    )
    counts = [c for c in sample.of_kind("number") if c not in columns and not header]
    if counts and not job.options.columns:
        show_plan(table, Plan("choices", header, dict.fromkeys(widest, "entry"), start))
        raise job.error(
            f"column {counts[0] + 1} may count voters or number them: "
            f"give --column {counts[0] + 1}=weight or --column {counts[0] + 1}=ignore"
        )
    return _with_given(table, Plan("choices", header, dict.fromkeys(widest, "entry"), start))


def _pooled(sample: Sample) -> list[int]:
    """Find adjacent columns of names that draw on one pool and do not repeat within a row."""
    texts = sample.of_kind("text")
    keys = {column: sample.keys(column) for column in texts}
    pools = {column: set(its) - {""} for column, its in keys.items()}
    columns = [c for c in texts if any(pools[c] & pools[other] for other in texts if other != c)]
    if len(columns) < 2:
        return texts if sample.rows and len(texts) == sample.width and len(sample.rows) == 1 else []
    columns = [
        column
        for column in texts
        if column >= columns[0] and (column <= columns[-1] or "" in keys[column])
    ]
    rows = [
        [key for key in row if key]
        for row in zip(*(keys[column] for column in columns), strict=True)
    ]
    distinct = sum(len(set(row)) == len(row) for row in rows)
    adjacent = columns[-1] - columns[0] < len(columns)
    return columns if adjacent and distinct >= 0.9 * len(rows) else []
