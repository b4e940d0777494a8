"""Planning a list of games or arcs: the user's roles first, then headers, then the cells."""

import re
from collections import Counter

from lopviz.formats.tables.headers import says
from lopviz.formats.tables.plan import Plan, find_column, given_roles, show_plan
from lopviz.formats.tables.result_words import is_binary
from lopviz.formats.tables.roles_by_content import (
    date_column,
    find_sides,
    is_header,
    massey_roles,
    may_be_results,
    result_roles,
    stands_apart,
)
from lopviz.formats.tables.roles_by_header import RESULT_ROLES, HeaderRoles, Pair
from lopviz.formats.tables.sample import Sample
from lopviz.formats.tables.table import Row, Table, commonest, filled, is_comment
from lopviz.formats.text import quoted

LIST_LAYOUTS = ("matches", "two-rows", "edges")
SIDE_ROLES = ("first", "second", "winner", "loser")
_GROUPS = ({"first", "winner"}, {"second", "loser"}, RESULT_ROLES | {"second-score"})
_WIDEST = 400


def plan_by_header(table: Table) -> Plan | None:
    """Find a row whose words name two sides."""
    for row in table.header_candidates():
        if not 2 <= filled(row[1]) <= _WIDEST:
            continue
        reader = HeaderRoles(row[1], Sample(table.sample(row[0])))
        plans = [_named_plan(reader, row, family, sides) for family, sides in reader.sides()]
        plans = [plan for plan in plans if not _recurs(reader, plan)]
        plan = next(filter(_has_result, plans), plans[0] if plans else _lone_plan(reader, row))
        if plan:
            return _settled(table, plan, reader.sample)
    return None


def _recurs(reader: HeaderRoles, plan: Plan) -> bool:
    """Tell whether the words taken for a header are items, as "Team A" and "Team B" may be."""
    first, second = _sides(plan) or (0, 0)
    one, other = reader.header[first], reader.header[second]
    pairs = zip(reader.sample.cells(first), reader.sample.cells(second), strict=True)
    lone = sum(bool({one, other} & {a, b}) and (a, b) != (one, other) for a, b in pairs)
    return lone > 0 and not _has_result(plan) and not is_header(reader.header, reader.sample)


def _named_plan(reader: HeaderRoles, header: Row, family: str, sides: Pair) -> Plan:
    roles = reader.roles(family, sides)
    if not RESULT_ROLES & set(roles.values()) and (wins := reader.win_counts(family, sides)):
        names = ("winner", "loser", "first-score", "second-score")
        return Plan("edges", header, dict(zip((*sides, *wins), names, strict=True)))
    if family == "own":
        if not {"first-score", "score"} & set(roles.values()):
            roles |= dict.fromkeys(reader.named("score", "number")[:1], "first-score")
        return Plan("two-rows", header, _game_role(reader) | roles)
    return Plan("edges" if family == "arc" else None, header, roles)


def _game_role(reader: HeaderRoles) -> dict[int, str]:
    """Find a column whose values come in twos."""
    for column in reader.named("game"):
        uses = Counter(reader.sample.cells(column)).values()
        if max(uses, default=0) <= 2 and (2 in uses or len(reader.sample.rows) >= 300):
            return {column: "game"}
    return {}


def _lone_plan(reader: HeaderRoles, header: Row) -> Plan | None:
    team, game = reader.lone_side(), _game_role(reader)
    results = dict.fromkeys(reader.named("score", "number")[:1], "first-score")
    results |= dict.fromkeys(reader.named("result", "text")[:1], "result")
    if team is None or not game or not results:
        return None
    label = dict.fromkeys(reader.named("label")[:1], "label")
    return Plan("two-rows", header, {team: "first"} | game | results | label)


def plan_by_content(table: Table) -> Plan | None:
    """Plan a list whose header is absent or says nothing that we know."""
    header, start = _first_rows(table)
    sample = Sample(table.sample(start))
    plan = Plan(None, header, start=start)
    if massey := massey_roles(sample):
        plan.roles = massey
    elif sides := find_sides(sample):
        plan.roles = {sides[0]: "first", sides[1]: "second"}
        if not header and table.job.options.header is None:
            _refuse_unknown_header(table, plan, sample, sides)
        _question_strangers(table, plan, sample, sides)
    elif not table.job.options.columns:
        return None
    return _settled(table, plan, sample, guessed=not massey)


def _question_strangers(table: Table, plan: Plan, sample: Sample, sides: Pair) -> None:
    """Two columns that share no name may be people and cities, rather than two sides."""
    job = table.job
    shared = set(sample.keys(sides[0])) & set(sample.keys(sides[1]))
    if (
        shared
        or len(sample.rows) < (2 if plan.header else 3)
        or job.options.columns
        or job.options.layout
    ):
        return
    doubt = f"No name is in both column {sides[0] + 1} and column {sides[1] + 1}"
    if not plan.header or sample.kind(sides[0]) == "number":
        job.assume(f"{doubt}: are these the two sides?")
        return
    show_plan(table, plan)
    raise job.error(
        f"{doubt.lower()}: if they are the sides, give --column {sides[0] + 1}=first "
        f"--column {sides[1] + 1}=second, or the roles winner and loser"
    )


def _first_rows(table: Table) -> tuple[Row | None, int]:
    """Give the header, if there is one, and the last line before the data."""
    options = table.job.options
    candidates = table.header_candidates()
    if candidates and (options.header or table.has_header):
        return candidates[0], candidates[0][0]
    for row in candidates:
        wanted = [title for title, _ in options.columns + options.where if not title.isdecimal()]
        if wanted and any(find_column(title, row[1], 0) is not None for title in wanted):
            return row, row[0]
    usual = commonest(map(filled, table.sample(0)))
    spaced = table.job.shown.separator == " "
    for line, cells in table.head:
        fits = filled(cells) == usual if spaced else filled(cells) >= max(usual - 2, 2)
        if fits and not is_comment(cells):
            if options.header is None and is_header(cells, Sample(table.sample(line))):
                return (line, cells), line
            if _is_size_line(table, line, cells):
                table.job.assume(
                    f"Line {line} is read as the graph's size; if it is an arc, move it down."
                )
                return None, line
            return None, line - 1
    return None, 0


def _is_size_line(table: Table, line: int, cells: list[str]) -> bool:
    """Tell whether a row counts the items and then the arcs that follow it."""
    below = table.sample(line)
    ends = [text for row in [cells[:1], *below] for text in row[:2]]
    if (
        len(cells) > 3
        or len(below) < 3
        or not all(re.fullmatch("[0-9]{1,9}", text) for text in ends + cells)
    ):
        return False
    if int(cells[0]) < max(map(int, ends)) or int(cells[-1]) < len(below) or cells[0] != cells[-2]:
        return False
    return int(cells[-1]) == sum(number > line for number, _ in table.rows())


def _refuse_unknown_header(table: Table, plan: Plan, sample: Sample, sides: Pair) -> None:
    first, below = sample.rows[0], Sample(sample.rows[1:])
    if set(sample.of_kind("text")) == set(range(sample.width)) and stands_apart(
        first, below, sides
    ):
        show_plan(table, plan)
        raise table.job.error(
            f"{quoted(first[sides[0]])} and {quoted(first[sides[1]])} may be column names or items: "
            f"give --header {plan.start + 1}, or --header 0 for items",
            plan.start + 1,
        )


def _sides(plan: Plan) -> Pair | None:
    first = plan.columns("first") + plan.columns("winner")
    second = plan.columns("second") + plan.columns("loser")
    return (first[0], second[0]) if first and second else None


def _has_result(plan: Plan) -> bool:
    return bool((RESULT_ROLES | {"winner"}) & set(plan.roles.values()))


def _settled(table: Table, plan: Plan, sample: Sample, *, guessed: bool = False) -> Plan:
    """Lay the user's choices over a plan, fill its gaps from the cells, and check it."""
    job = table.job
    show_plan(table, plan)
    given = given_roles(table, plan.header)
    kinds = set(given.values())
    displaced = kinds.union(*(group for group in _GROUPS if group & kinds))
    if kinds & {"first-score", "second-score"}:
        displaced -= {"first-score", "second-score"} - kinds
    if kinds & RESULT_ROLES:
        displaced.add("weight")
    plan.roles = {c: role for c, role in plan.roles.items() if role not in displaced} | given
    plan.layout = job.options.layout or plan.layout
    if plan.layout == "edges" and RESULT_ROLES & set(given.values()) - {"first-score"}:
        plan.layout = job.options.layout
    sides = _sides(plan)
    if sides and (not _has_result(plan) or plan.layout == "edges"):
        _fill_result(table, plan, sample, sides, guessed and not set(SIDE_ROLES) & displaced)
    is_weighted = plan.columns("weight") and not RESULT_ROLES & set(plan.roles.values())
    plan.layout = plan.layout or ("edges" if is_weighted else "matches")
    if plan.layout == "edges" and sides:
        plan.roles |= {sides[0]: "winner", sides[1]: "loser"}
    if not plan.columns("label") and (date := date_column(sample)) is not None:
        plan.roles.setdefault(date, "label")
    show_plan(table, plan)
    _check(table, plan, sample, stated=bool(given))
    return plan


def _fill_result(table: Table, plan: Plan, sample: Sample, sides: Pair, guessed: bool) -> None:
    job = table.job
    header = plan.header[1] if plan.header else []
    numbers = [column for column in sample.of_kind("number") if column not in plan.roles]
    if plan.layout != "edges" and not plan.columns("weight"):
        found = result_roles(sample, sides, header, job)
        if found and not set(found) & set(plan.roles):
            plan.roles |= found
            if len(found) == 2 and not guessed:
                _refuse_look_alikes(table, plan, sorted(found), sides)
            if header:
                titles = " and ".join(quoted(plan.title(column)) for column in sorted(found))
                job.assume(f"The result is taken from {titles}; --column names another.")
            return
        if not guessed or len(numbers) > 1 or len(sample.of_kind("text")) > 2:
            return
    if len(numbers) == 1 and not {"weight", "first-score"} & set(plan.roles.values()):
        _take_weight(table, plan, sample, numbers[0], sides)
    if guessed:
        plan.roles |= {sides[0]: "winner", sides[1]: "loser"}
        tell = job.assume if header and not job.options.layout else job.note
        tell(f"Column {sides[0] + 1} is read as the winner and column {sides[1] + 1} as the loser.")
        if sample.kind(sides[0]) == "number":
            plan.layout = plan.layout or "edges"


def _refuse_look_alikes(table: Table, plan: Plan, columns: list[int], sides: Pair) -> None:
    """Numbers under unknown words, in a header whose other words we know, may be shots or cards."""
    titles = [plan.title(column) for column in columns]
    if all(len(title) > 1 for title in titles) and columns[0] > max(sides):
        show_plan(table, plan)
        flags = " ".join(f"--column {column + 1}={plan.roles[column]}" for column in columns)
        raise table.job.error(
            f"{quoted(titles[0])} and {quoted(titles[1])} may be the scores: give {flags} if so"
        )


def _take_weight(table: Table, plan: Plan, sample: Sample, column: int, sides: Pair) -> None:
    job, number = table.job, column + 1
    title = plan.title(column)
    if column < max(sides) or says(title, "aside") or says(title, "game"):
        return
    values = sample.numbers(column)
    is_time = all(value > 1e9 for value in values) or all(1800 < value < 2100 for value in values)
    if plan.layout != "edges" and (may_be_results(sample, column) or is_time):
        raise job.error(
            f"column {number} may hold weights, results or neither: "
            f"give --column {number}=weight, {number}=result or {number}=ignore"
        )
    plan.roles[column] = "weight"
    if title:
        job.assume(
            f"{quoted(title)} is read as the weight; --column {number}=ignore leaves it out."
        )


def _check(table: Table, plan: Plan, sample: Sample, stated: bool) -> None:
    job, roles = table.job, set(plan.roles.values())
    lone = plan.layout == "two-rows" and {"first", "game"} <= roles
    if "loser" in roles and "first" in roles:
        raise job.error("a loser needs a winner: give the sides the roles winner and loser")
    if not _sides(plan) and not lone:
        raise job.error(
            "two columns must name the sides: give them as in --column 1=first --column 2=second"
        )
    for group in (
        {"first", "winner"},
        {"second", "loser"},
        *({role} for role in roles - {"ignore", "label"}),
    ):
        if len(rivals := [column + 1 for column, role in plan.roles.items() if role in group]) > 1:
            raise job.error(f"columns {rivals[0]} and {rivals[1]} have the same role: ignore one")
    halves = {"first-score", "second-score"} & roles
    if not _has_result(plan) or (len(halves) == 1 and plan.layout != "two-rows"):
        raise job.error(
            "no column is known to hold the result: name it with --column COLUMN=score (or "
            "result, or first-score and second-score), or give a side the role winner"
        )
    column = plan.column("result")
    if column is not None and is_binary(set(sample.cells(column))):
        _settle_binary(table, plan, sample, column, stated)


def _settle_binary(table: Table, plan: Plan, sample: Sample, column: int, stated: bool) -> None:
    """A column "winner" of 0 and 1 may count from 0 or say that the first side won."""
    ids = {text for side in _sides(plan) or () for text in sample.cells(side)}
    if set(sample.cells(column)) <= ids and len(ids) <= 2:
        return
    if {"first-score", "score"} & set(plan.roles.values()) and not stated:
        del plan.roles[column]
    elif stated or plan.layout == "two-rows" or plan.title(column).lower() != "winner":
        plan.roles[column] = "first-won"
        table.job.note(f"A 1 or a yes in column {column + 1} is read as a win of the first side.")
    else:
        raise table.job.error(
            f"a 1 in {quoted(plan.title(column))} may stand for either side: "
            f"give --column {column + 1}=first-won or --column {column + 1}=second-won"
        )
    show_plan(table, plan)
