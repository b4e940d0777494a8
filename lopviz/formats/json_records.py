"""JSON and JSON Lines as a table: a row a record, and a column for each path such as "score.ft"."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from lopviz.errors import LimitError
from lopviz.formats.job import Job
from lopviz.formats.limits import MAX_COLUMNS, MAX_NESTING, check_limit
from lopviz.formats.tables.table import Row, Table
from lopviz.formats.text import numbered_lines

_OPENING = re.compile(r'\s*(?://[^\n]*\s+)?(?:\{\s*["}]|\[\s*(?:[{\[\]]|"[^"\n]*"\s*[,\]]))')
_SPACE = re.compile(r"[\s,]*")
_HOLDERS = (
    "matches|games|rounds|matchdays|results|battles|records|data|rows|fixtures|comparisons|items"
    "|response|ballots"
)

Record = tuple[int, Any]


def is_json(text: str) -> bool:
    """Know JSON by its opening."""
    return bool(_OPENING.match(text))


def json_table(text: str, job: Job) -> Table:
    """Make a table of the records, wherever in the document they are."""
    job.show(format="JSON")
    one_a_line = _is_lines(text)
    if one_a_line:
        job.show(format="JSON Lines")
    whole = (
        None if one_a_line or re.match(r"\s*\[", text) else _unwrapped(_document(text, job), job)
    )

    def records() -> Iterator[Record]:
        if whole is not None:
            return enumerate(whole, 1)
        if one_a_line:
            return _lines(text, job)
        return enumerate((each for one in _elements(text, job) for each in _nested(one, job)), 1)

    sample = [record for _, record in islice(records(), 2000)]
    if sample and all(isinstance(record, list) for record in sample):
        return Table(lambda: ((n, row) for n, each in records() if any(row := _array(each))), job)
    keys = list({key: None for record in sample for key in _flat(record, job)})
    check_limit(job.name, len(keys), MAX_COLUMNS, "columns")

    is_flat = all(map(_is_flat_object, sample))

    def rows() -> Iterator[Row]:
        if not keys:
            return
        yield 0, keys
        for number, record in records():
            flat = record if is_flat and isinstance(record, dict) else _flat(record, job)
            cells = map(flat.get, keys)
            yield number, [v if type(v) is str and v.isascii() else _cell(v) for v in cells]

    return Table(rows, job, has_header=True)


def _is_lines(text: str) -> bool:
    start = len(text) - len(text.lstrip()) if text[:1].isspace() else 0
    end = text.find("\n", start)
    if end < 0 or not re.compile(r"\s*[{\[]").match(text, end):
        return False
    try:
        json.loads(text[start:end])
    except (ValueError, RecursionError):
        return False
    return True


def _fault(error: Exception, job: Job, line: int | None = None) -> Exception:
    if isinstance(error, RecursionError):
        return _too_deep(job)
    place = line or getattr(error, "lineno", 1)
    reason = getattr(error, "msg", "a number is too long")
    job.show(format="JSON Lines")  # The place is a line, not a record.
    return job.error(f"this is not valid JSON ({reason}): correct or complete it", place)


def _too_deep(job: Job) -> LimitError:
    return LimitError(f"{job.name}: the JSON is nested past {MAX_NESTING} levels: flatten it")


def _document(text: str, job: Job) -> Any:
    def breathe(record: dict[str, Any]) -> dict[str, Any]:
        job.advance()
        return record

    try:
        return json.loads(text, object_hook=breathe if len(text) > 1 << 20 else None)
    except (json.JSONDecodeError, RecursionError) as error:
        raise _fault(error, job) from None
    except ValueError as error:
        if "digits" not in str(error):
            raise
        raise _fault(error, job) from None


def _lines(text: str, job: Job) -> Iterator[Record]:
    decode = json.JSONDecoder().raw_decode
    for line, content in numbered_lines(text, job.advance):
        if content := content.strip(" \t\ufeff"):
            try:
                record, end = decode(content)
                if end < len(content):
                    raise json.JSONDecodeError("Extra data", content, end)
            except (ValueError, RecursionError) as error:
                raise _fault(error, job, line) from None
            yield line, record


def _elements(text: str, job: Job) -> Iterator[Any]:
    """Decode a top-level array one element at a time, so that memory stays small."""
    decoder, at, reported = json.JSONDecoder(), text.index("[") + 1, 0
    while True:
        space = _SPACE.match(text, at)
        at = space.end() if space else at
        if text.startswith("]", at):
            if text[at + 1 :].strip():
                raise _fault(json.JSONDecodeError("Extra data", text, at + 1), job)
            return
        try:
            element, at = decoder.raw_decode(text, at)
        except (ValueError, RecursionError) as error:
            raise _fault(error, job) from None
        if at - reported > 1 << 18:
            job.advance(0.85 * (reported := at) / len(text))
        yield element


def _unwrapped(document: dict[str, Any], job: Job) -> list[Any]:
    """Find the records in an object: in a list under a key, by columns, or as a matrix."""
    if isinstance(document.get("name"), str):
        job.title = _cell(document["name"])
    if isinstance(document.get("columns"), list) and isinstance(document.get("data"), list):
        labels = document.get("index")
        if isinstance(labels, list) and labels == document["columns"]:
            return _labelled(labels, document["data"])
        return [document["columns"], *document["data"]]
    values = list(document.values())
    lists = [value for value in values if isinstance(value, list) and value]
    square = [rows for rows in lists if all(isinstance(row, list) for row in rows)]
    if square:
        labels = [
            each for each in lists if len(each) == len(square[0]) and isinstance(each[0], str)
        ]
        numeric = all(
            len(row) == len(square[0]) and not isinstance(row[0], str) for row in square[0]
        )
        return _labelled(labels[0], square[0]) if labels and numeric else max(square, key=len)
    even = len(lists) == len(values) > 1 and len({len(each) for each in lists}) == 1
    if even and not any(isinstance(each[0], dict) for each in lists):
        return [list(document), *map(list, zip(*lists, strict=True))]
    if len(values) > 1 and all(map(_is_flat_object, values)):
        return _from_mapping(document, job)
    return list(_nested(document, job))


def _is_flat_object(value: Any) -> bool:
    return isinstance(value, dict) and not any(isinstance(v, dict | list) for v in value.values())


def _labelled(labels: list[Any], rows: list[Any]) -> list[Any]:
    return [
        ["", *labels],
        *([label, *_array(row)] for label, row in zip(labels, rows, strict=False)),
    ]


def _from_mapping(document: dict[str, dict[str, Any]], job: Job) -> list[Any]:
    """Read {"A": {"B": 2}} as arcs, pandas' {column: {row: cell}} by columns, or records by key."""
    inner = list({key: None for value in document.values() for key in value})
    leaves = [leaf for value in document.values() for leaf in value.values()]
    if set(inner) & set(document) and not any(isinstance(leaf, str) for leaf in leaves):
        job.note("Each outer key is read as the winner over its inner keys.")
        arcs = ([a, b, weight] for a, row in document.items() for b, weight in row.items())
        return [["source", "target", "weight"], *arcs]
    if all(key.isdecimal() for key in inner):
        return [
            list(document),
            *([column.get(key) for column in document.values()] for key in inner),
        ]
    return list(document.values())


def _nested(value: Any, job: Job, depth: int = 0) -> Iterator[Any]:
    """Give the records under keys such as "rounds" and "matches", or else the value itself."""
    if depth > MAX_NESTING:
        raise _too_deep(job)
    if isinstance(value, dict):
        held = {
            key: inner
            for key, inner in value.items()
            if isinstance(inner, dict)
            or (isinstance(inner, list) and inner and isinstance(inner[0], dict))
        }
        keys = [key for key in held if re.fullmatch(_HOLDERS, key.lower())]
        if not keys and not depth and len(held) == 1 and len(value) <= 2:
            keys = [key for key in held if isinstance(held[key], list)]
        if keys and (isinstance(inner := held[keys[0]], list) or len(value) == 1):
            for element in inner if isinstance(inner, list) else [inner]:
                yield from _nested(element, job, depth + 1)
            return
        if value.get("matches") == []:
            return
    yield value


def _flat(record: Any, job: Job, prefix: str = "", depth: int = 0) -> dict[str, str]:
    if depth > MAX_NESTING:
        raise _too_deep(job)
    flat: dict[str, str] = {}
    for key, value in record.items() if isinstance(record, dict) else ():
        if isinstance(value, dict):
            flat |= _flat(value, job, f"{prefix}{key}.", depth + 1)
        else:
            # openfootball has "score": [1, 0] beside "score": {"ft": [1, 0]} in one file.
            flat["score" if (path := prefix + key) == "score.ft" else _cell(path)] = _cell(value)
    return flat


def _array(record: Any) -> list[str]:
    return [_cell(value) for value in record] if isinstance(record, list) else [_cell(record)]


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value if value.isascii() else value.encode("utf-8", "replace").decode()
    if isinstance(value, list):
        if len(value) == 2 and not any(isinstance(part, list | dict) for part in value):
            first, second = (str(part).removesuffix(".0") for part in value)
            if first.isdecimal() and second.isdecimal():
                return f"{first}-{second}"
        return ";".join(map(_cell, value)) if all(isinstance(p, str) for p in value) else ""
    return "" if value is None or isinstance(value, dict) else str(value)
