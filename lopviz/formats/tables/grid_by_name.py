"""Finding a square table whose header repeats the names, or the numbers, of its rows."""

import re
from difflib import SequenceMatcher
from itertools import groupby

from lopviz.formats.names import clean_name, name_key, some
from lopviz.formats.tables.grid import STUB, Grid, counts_up, is_item_row, is_margin, stubs
from lopviz.formats.tables.grid_cells import is_diagonal, is_entry
from lopviz.formats.tables.headers import says
from lopviz.formats.tables.numbers import any_number, is_number
from lopviz.formats.tables.plan import Plan, given_roles
from lopviz.formats.tables.roles_by_header import HeaderRoles
from lopviz.formats.tables.sample import Sample, kind_of
from lopviz.formats.tables.scores import to_mark, to_score
from lopviz.formats.tables.table import Row, Table, cell, commonest, filled
from lopviz.formats.text import quoted


def _key(text: str) -> str:
    """R writes the column "1" as "X1", and "Man City" as "Man.City"."""
    key = name_key(clean_name(text)).replace(".", "")
    return key[1:] if key[:1] == "x" and key[1:].isdecimal() else key


def find_by_name(table: Table) -> Grid | None:
    """Find the header and the column of labels that agree most."""
    options = [
        (_agreement(table, header, column), -header[0], -column, header)
        for header in _top_rows(table)
        for column in range(min(STUB, len(header[1]) - 1))
    ]
    if not options or not (best := max(options))[0]:
        return None
    finder = _Finder(table, best[3], -best[2])
    if not finder.pairs or _is_a_result_row(table, best[3]):
        return None
    is_grid = finder.matched().holds_entries(table) or finder.has_empty_diagonal()
    return finder.grid() if is_grid else None


def _top_rows(table: Table) -> list[Row]:
    """Give the rows that may be the header: any titles, and the first four full rows."""
    rows = table.header_candidates()
    usual = commonest(filled(cells) for _, cells in table.head)
    full = [place for place, (_, cells) in enumerate(rows) if filled(cells) >= max(usual, 3)]
    rows = rows[: full[3] + 1] if len(full) > 3 else rows
    margin = next((c for c in range(STUB) if any(cell(row, c) for _, row in table.head)), 0)
    for place, (line, cells) in enumerate(rows):
        if is_item_row(cells[margin:]):
            return rows[:place]
        if len(cells) < 100 and HeaderRoles(cells, Sample(table.sample(line))).sides():
            return rows[: place + 1]  # What stands under a list's header is no header.
    return rows


def _is_a_result_row(table: Table, header: Row) -> bool:
    """Tell whether a row has its words and numbers where the next one has, as no header would."""
    below = table.sample(header[0])[:1]
    kinds = [[kind_of(text) for text in cells] for cells in (header[1], *below)]
    return (
        kinds[0] == kinds[-1]
        and "blank" not in kinds[0]
        and len(set(kinds[0])) > 1
        and not counts_up(header[1])
    )


def _is_result(text: str) -> bool:
    return is_entry(text) and text not in ("", "#", "\\", "/", "-", "*")


def _agreement(table: Table, header: Row, column: int) -> int:
    titles = [_key(title) for title in header[1][column + 1 :] if title]
    below = [cells for line, cells in table.head if line > header[0]]
    written = [text for text, _ in groupby(cell(cells, column) for cells in below) if text]
    labels = [_key(label) for label in written]
    corner = header[1][column]
    if is_number(corner) or to_score(corner):
        return 0
    known = {
        title for title in titles if title.isalpha() or title.isdecimal() or not is_entry(title)
    }
    matches = [label for label in labels if label in known]
    if len({text for text in written if _key(text) in known}) < 0.7 * len(matches):
        return 0
    if len(set(written)) < 0.7 * len(written) or len(matches) < 0.5 * min(len(labels), len(titles)):
        return 0
    if all(to_mark(label) is not None for label in matches):
        return 0  # The W, D and L of a row and of a column.
    numbered = all(map(str.isdecimal, matches))
    if numbered and not _are_item_numbers(header[1][: column + 1], titles, labels, matches):
        return 0
    alone = len(labels) == len(titles) == len(matches) and not header[1][column]
    return len(matches) if len(matches) >= 2 or alone else 0


def _are_item_numbers(
    stub: list[str], titles: list[str], labels: list[str], matches: list[str]
) -> bool:
    """Tell items' numbers from data, voters' numbers and points that match the header by chance.

    `stub` is the header up to the column of `labels`, and `titles` is the rest of it.
    """
    places = [titles.index(label) for label in matches]
    in_a_run = max(places) - min(places) < len(set(places))
    is_data = any(map(_is_result, stub))
    voters = says(stub[-1], "voter") or sum(map(str.isdecimal, labels)) > len(matches)
    in_order = matches == [title for title in titles if title.isdecimal()]
    standing = (says(stub[-1], "standing") or says(stub[-1], "total")) and not in_order
    return in_a_run and not (is_data or voters or standing)


def _first_lines(rows: list[Row], header: Row, label: int) -> list[Row]:
    """Give each labelled row, but not one that repeats the label above as a merged cell does."""
    labels = [cells[label] for _, cells in rows]
    return [
        row
        for row, text, above in zip(rows, labels, ["", *labels], strict=False)
        if text and (text != above or header[1].count(text) > 1)
    ]


class _Finder:
    """Matches rows with columns, and then decides about those that are left over."""

    def __init__(self, table: Table, header: Row, label: int) -> None:
        self.table, self.header, self.label = table, header, label
        self.rows = _first_lines(stubs(table, header), header, label)
        self.labels = [cells[label] for _, cells in self.rows]
        self.given = given_roles(table, header)
        self.titles = {
            column: title
            for column, title in enumerate(header[1])
            if column > label and title and self.given.get(column, "entry") == "entry"
        }
        self.pairs: dict[int, int] = {}
        """The column of each row, by the row's index."""
        for spell in (clean_name, _key):
            free: dict[str, list[int]] = {}
            for column in sorted(set(self.titles) - set(self.pairs.values())):
                free.setdefault(spell(self.titles[column]), []).append(column)
            for row, text in enumerate(self.labels):
                if row not in self.pairs and (columns := free.get(spell(text))):
                    self.pairs[row] = self._own_column(row, columns)
                    columns.remove(self.pairs[row])

    def _own_column(self, row: int, columns: list[int]) -> int:
        """Choose among columns of one title, such as team D's and that of the draws."""
        rivals = columns if is_margin(self.labels[row]) else []
        return next((c for c in rivals if is_diagonal(self._cell(row, c) or "")), columns[0])

    def matched(self, lone_rows: tuple[int, ...] = (), lone_columns: tuple[int, ...] = ()) -> Grid:
        """Make a grid of the pairs, and of rows and columns that have no partner."""
        source = self._name_column()
        rows = sorted([*self.pairs, *lone_rows])
        names = [clean_name(self.rows[row][1][source]) for row in rows]
        columns = {self.pairs[row]: item for item, row in enumerate(rows) if row in self.pairs}
        columns |= {column: item for item, column in enumerate(lone_columns, len(rows))}
        names += [clean_name(self.titles[column]) for column in lone_columns]
        plan = Plan(None, self.header, dict.fromkeys(columns, "entry") | {source: "name"})
        return Grid(
            plan, names, {self.rows[row][0]: item for item, row in enumerate(rows)}, columns
        )

    def has_empty_diagonal(self) -> bool:
        """Tell a square table by its shape, so that cells we cannot read are reported as such."""
        crossings = [self._cell(row, column) for row, column in self.pairs.items()]
        return len(crossings) > 2 and all(is_diagonal(text or "") for text in crossings)

    def _name_column(self) -> int:
        """Prefer a column of words to the numbers or codes that matched the header."""
        edge = min(STUB, *self.pairs.values())
        chosen = [column for column in range(edge) if self.given.get(column) == "name"]

        def wordiness(column: int) -> int:
            texts = [self.rows[row][1][column] for row in self.pairs]
            distinct = all(texts) and len(set(texts)) > 0.8 * len(texts)
            return sum(len(text) for text in texts if not is_number(text)) * distinct

        codes = [self.labels[row] for row in self.pairs]
        if chosen or not all(is_number(code) or re.fullmatch("[A-Za-z]", code) for code in codes):
            return chosen[0] if chosen else self.label
        best = max(range(edge), key=wordiness)
        return best if wordiness(best) > wordiness(self.label) else self.label

    def grid(self) -> Grid:
        """Settle every row and column."""
        self._pair_by_place()
        totals = [row for row in self.pairs if self._is_total(row)]
        for row in totals:
            del self.titles[self.pairs.pop(row)]
        ignored = {
            _key(cell(self.header[1], c)) for c, role in self.given.items() if role == "ignore"
        }
        rows = [
            row
            for row, (_, cells) in enumerate(self.rows)
            if row not in self.pairs
            and row not in totals
            and int(cells[-1]) > filled(cells[: self.label + 1])
            if _key(self.labels[row]) not in ignored
        ]
        lone = sorted(set(self.titles) - set(self.pairs.values()))
        below = self.table.sample(self.header[0])[:20]
        columns = [
            c for c in lone if 2 * sum(is_entry(cell(row, c)) for row in below) >= len(below)
        ]
        return self.matched(*self._lone_items(rows, columns))

    def _is_total(self, row: int) -> bool:
        """Tell a row and column of sums from a team called Total."""
        first = min(self.pairs)
        if not says(self.labels[row], "total") or row == first:
            return False
        corner = self._cell(row, self.pairs[row])
        if corner is None or any_number(corner) > 0:
            return True
        return row == max(self.pairs) and all(
            self._adds_up(each, row) for each in sorted(self.pairs)[:-1][:5]
        )

    def _adds_up(self, row: int, last: int) -> bool:
        *parts, total = (
            self._cell(row, self.pairs[each]) or "" for each in sorted(self.pairs) if each <= last
        )
        added = sum(any_number(text) for text in parts if is_number(text))
        return abs(any_number(total) - added) <= 0.01 * abs(added)

    def _cell(self, row: int, column: int) -> str | None:
        found = [cells for line, cells in self.table.head if line == self.rows[row][0]]
        return cell(found[0], column) if found else None

    def _pair_by_place(self) -> None:
        """Pair a row with the column at its place where only the spelling differs."""
        shifts = {column - row for row, column in self.pairs.items()}
        if len(shifts) != 1:
            return
        shift, taken, paired = shifts.pop(), set(self.pairs.values()), []
        for row, label in enumerate(self.labels):
            title = self.titles.get(row + shift)
            if row in self.pairs or title is None or row + shift in taken:
                continue
            crossing = self._cell(row, row + shift)
            empty = crossing is not None and (is_diagonal(crossing) or any_number(crossing) == 0)
            empty |= any_number(
                self._cell(min(self.pairs), self.pairs[min(self.pairs)]) or ""
            ) > 0 and row < max(self.pairs)
            alike = SequenceMatcher(None, _key(label), _key(title)).ratio() >= 0.7
            if (
                (alike or empty)
                and not is_margin(label)
                and not (is_margin(title) and len(title) > 1)
            ):
                self.pairs[row] = row + shift
                paired.append(f"{quoted(label)} with {quoted(title)}")
        if paired:
            self.table.job.assume(f"Rows and columns are matched by their place: {some(paired)}.")

    def _lone_items(
        self, rows: list[int], columns: list[int]
    ) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Tell items that only win or only lose from totals, ratings and an economy's margins."""
        job = self.table.job
        texts = [self.labels[row] for row in rows] + [self.titles[column] for column in columns]
        numbered = all(is_number(self.labels[row]) for row in self.pairs)
        marks = not all(
            is_number(text) or is_diagonal(text) for text in self.matched().sample(self.table)
        )
        framed = marks or any(is_margin(text) and len(text) > 1 for text in texts)
        framed |= sum(map(is_margin, texts)) > 1

        def is_item(text: str, place: int, places: list[int]) -> bool:
            if says(text, "total") or numbered != is_number(text):
                return False
            return not framed or min(places) < place < max(places)

        lone_rows = [row for row in rows if is_item(self.labels[row], row, list(self.pairs))]
        lone_columns = [
            column
            for column in columns
            if column in self.given or is_item(self.titles[column], column, [*self.pairs.values()])
        ]
        kept = [self.labels[row] for row in lone_rows] + [self.titles[c] for c in lone_columns]
        if kept:
            job.assume(
                f"Read as items with only a row or only a column: {some([*map(quoted, kept)])}."
            )
        leading = [title for c, title in self.titles.items() if c < min(self.pairs.values())]
        left = [text for text in texts if text not in kept + leading and not is_margin(text)]
        if left:
            job.assume(f"Left out, with only a row or only a column: {some([*map(quoted, left)])}.")
        return tuple(lone_rows), tuple(lone_columns)
