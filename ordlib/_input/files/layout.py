"""Find the table among a file's rows, and the names of its columns."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, zip_longest
from statistics import median_high

from ..._faults import Fault, Setting, doubt
from ..wording import listed, rows_named
from .rows import Rows, check_shape, filled, reach
from .sheet import Sheet, Strays
from .summaries import check_named_summaries, likely_summaries
from .values import is_number, is_word, to_number

_SAMPLE = 200  # rows, by which the layout is judged


def find_table(rows: Rows, header: bool | None, wording: Sequence[str] = ()) -> Sheet:
    """Name the columns. `wording` is the question that each one asked, where a survey says."""
    if not rows:
        raise Fault("There are no data: every row is blank.")
    start = min(rows) if header is False else _below_titles(rows)
    body = {number: row for number, row in rows.items() if number > start}
    names = rows[start]
    if header is None and _looks_like_data(start, names, body):
        _doubt_no_header(start, titled=start > min(rows))
        header = False
    if header is False:
        names, body = [""] * len(names), rows
    elif not body:
        raise Fault(f"There are column names in row {start}, but no data below them.")
    elif _has_row_names(names, body):
        doubt(
            f"Row {start} has one name too few, so the first column was taken for row names, as "
            "R writes them. If that is wrong, name every column."
        )
        names = ["", *names]
    _check_widths(names, body)
    _doubt_titles(rows, start)
    numbers = list(body)
    columns = list(islice(zip_longest(*body.values(), fillvalue=""), len(names)))
    columns += [("",) * len(body)] * (len(names) - len(columns))
    more_names = _more_header(start, names, columns, numbers) if header is None else []
    check_named_summaries(numbers, columns)
    if any(names) and not names[0] and _counts_up(columns[0]):
        columns[0] = ()  # The row numbers that R and pandas add.
    places = _name_columns(names, columns)
    cells = {name: columns[j] for name, j in places.items()}
    asked = {name: wording[j] for name, j in places.items() if j < len(wording)}
    questions = {name: text for name, text in asked.items() if text not in ("", name)}
    summaries = likely_summaries(numbers, list(cells.values()))
    strays = [
        Strays(more_names, "It seems that the header goes on in"),
        Strays(summaries, "There seem to be totals or averages in"),
    ]
    return Sheet(cells, numbers, questions=questions, strays=strays)


def _name_columns(names: list[str], columns: list[tuple[str, ...]]) -> dict[str, int]:
    """Give every column that holds anything a name of its own."""
    places: dict[str, int] = {}
    taken = set(names)
    for j, (name, column) in enumerate(zip(names, columns, strict=True)):
        if name or any(column):
            unique = stem = name or f"column {j + 1}"
            copy = 1
            while unique in places or (unique != name and unique in taken):
                copy += 1
                unique = f"{stem} ({copy})"
            places[unique] = j
    return places


def _below_titles(rows: Rows) -> int:
    """The number of the table's first row."""
    numbers = list(islice(rows, _SAMPLE))
    if median_high(filled(rows[number]) for number in numbers) < 2:
        # In a single column, only a gap tells a title from a name.
        second = numbers[1] if len(numbers) > 2 else numbers[0]
        titled = second > numbers[0] + 1 and is_word(rows[second][0])
        return second if titled and all(is_number(rows[n][0]) for n in numbers[2:4]) else numbers[0]
    # A block of narrow rows, set off by a blank one, holds notes such as "Exported, 3 May".
    widest = 0
    for i, number in enumerate(numbers[:30]):
        row = rows[number]
        set_off = i > 0 and number - 1 not in rows and widest < reach(row)
        could_name = all(map(is_word, row[1:widest])) and not any(map(is_number, row))
        if set_off and could_name and not _share_words(rows, numbers[1:i], numbers[i:]):
            numbers = numbers[i:]
            break
        widest = max(widest, reach(row))
    for number in numbers:
        row = rows[number]
        beside_row_names = not row[0] and reach(row) == reach(rows[numbers[-1]]) == 2
        if filled(row) > 1 or beside_row_names or is_number(row[0]):
            return number
    return numbers[0]


def _share_words(rows: Rows, above: list[int], below: list[int]) -> bool:
    """Whether two blocks of rows have a word in the same column, as parts of one table do."""
    first, second = ({cell for n in part for cell in enumerate(rows[n])} for part in (above, below))
    return any(is_word(cell) for _, cell in first & second)


def _doubt_titles(rows: Rows, start: int) -> None:
    """The rows above the header are left out in silence only if they could not be cases."""
    numbers = list(islice(rows, _SAMPLE))
    above, below = [n for n in numbers if n < start], [n for n in numbers if n >= start]
    if sum(filled(rows[n]) > 1 for n in above) > 2 or _share_words(rows, above[1:], below):
        doubt(
            f"The table was taken to start in row {start}, so {rows_named(above)} were left out.",
            "If they belong to it, name every column. If they are notes, ",
            Setting("skip", above),
            ".",
        )


def _looks_like_data(start: int, first: list[str], body: Rows) -> bool:
    columns = list(zip_longest(first, *islice(body.values(), _SAMPLE), fillvalue=""))
    for name, *cells in columns:
        if is_word(name) and any(map(is_number, cells)) and not any(map(is_word, cells)):
            return False
    if not first[0] and body and _heads_row_labels(first[1:], columns[0][1:]):
        return False
    if any(map(is_number, first)):
        return True
    recurring = [name for name, *cells in columns if name and name in cells]
    if recurring and sum(_stands_apart(name, cells) for name, *cells in columns) >= len(recurring):
        doubt(
            f"Row {start} was taken to name the columns, though {recurring[0]!r} is a value too.",
            "If it does, ",
            Setting("header", True),
            ". If it is a case, ",
            Setting("header", False),
            ".",
        )
        return False
    return bool(recurring)


def _heads_row_labels(names: list[str], labels: Sequence[str]) -> bool:
    """Whether an empty corner has words or row numbers below it, or a rising scale beside it."""
    points = [x for name in names if (x := to_number(name, ".")) is not None]
    rising = len(points) == len(names) > 4 and points == sorted(set(points)) and all(labels)
    return rising or all(map(is_word, labels)) or (len(labels) > 2 and _counts_up(labels))


def _stands_apart(name: str, cells: Sequence[str]) -> bool:
    """Whether a word is new to a column in which nearly every other value recurs."""
    counts = Counter(filter(None, cells))
    singles = list(counts.values()).count(1)
    return is_word(name) and name not in counts and 5 * singles < counts.total()


def _doubt_no_header(start: int, titled: bool) -> None:
    cause = f"Row {start} looks like data, not column names"
    if titled:
        raise Fault(
            f"{cause}.",
            "Name every column, or ",
            Setting("header", True),
            ". If the rows above it are data too, ",
            Setting("header", False),
            ". For a single column, ",
            Setting("delimiter", ";"),
            ".",
        )
    doubt(f"{cause}, and was read as data.", "If it names them, ", Setting("header", True), ".")


def _has_row_names(names: list[str], body: Rows) -> bool:
    longer = all(len(row) == len(names) + 1 for row in body.values())
    unique = longer and len({row[0] for row in body.values()}) == len(body)
    return unique and any(row[-1] for row in body.values())


def _counts_up(column: Sequence[str]) -> bool:
    return any(all(cell == str(i) for i, cell in enumerate(column, first)) for first in (0, 1))


def _check_widths(names: list[str], body: Rows) -> None:
    check_shape(len(body), len(names))
    for number, row in body.items():
        if any(row[len(names) :]):
            raise Fault(
                f"Row {number} has {reach(row)} cells, but the table's first row has {len(names)}.",
                "Put quotation marks round any cell that holds the delimiter. If the row does not "
                "belong, ",
                Setting("skip", number),
                ".",
            )
    width = reach(names) or len(names)
    if short := [number for number, row in body.items() if len(row) < width]:
        doubt(
            f"Row {short[0]} has fewer than {width} cells ({len(short)} such in all), so its last "
            "columns were taken as missing.",
            "If it is a note, delete it or ",
            Setting("skip", short[0]),
            ".",
        )


def _more_header(
    start: int, names: list[str], columns: list[tuple[str, ...]], numbers: list[int]
) -> list[int]:
    """The further rows of the header. If the first has gaps or repeats, the user must choose."""
    used = [(name, column) for name, column in zip(names, columns, strict=True) if any(column)]
    tops = [column[:_SAMPLE] for _, column in used]

    def like_names(i: int) -> bool:
        return all(is_word(column[i]) and column.count(column[i]) == 1 for _, column in used)

    more = numbers[: _rows_above_numbers(tops)]
    needed = [name for name, _ in used[1:]]
    needed += filter(None, [used[0][0]])  # Row names need no name of their own.
    if ("" in needed or len(set(needed)) < len(needed)) and (more or like_names(0)):
        choices = [*(more or numbers[:1]), start]
        remedy: list[str | Setting] = []
        for row in choices:
            others = sorted(set(choices) - {row})
            skip = Setting("skip", others if len(others) > 1 else others[0])
            remedy += [f"To use row {row}, ", skip, ". "]
        remedy += [f"If row {numbers[0]} is a case, ", Setting("header", True), "."]
        raise Fault(f"Rows {listed(sorted(choices))} could each name the columns.", *remedy)
    gap = next((i for i, number in enumerate(numbers[:10]) if number > start + i + 1), None)
    if gap is not None and like_names(gap):
        cells = Counter(cell for column in tops for cell in column)
        if all(cells[column[gap]] == 1 for column in tops):
            doubt(
                f"Row {start} was taken to name the columns.",
                f"If row {numbers[gap]} does, delete the rows above it or ",
                Setting("skip", list(range(1, numbers[gap]))),
                ".",
            )
    return more


def _rows_above_numbers(columns: Sequence[Sequence[str]]) -> int:
    """How many first rows have words above columns of numbers, and no word that a case has."""
    most = max(sum(map(is_number, column)) for column in columns)
    scores = [column for column in columns if sum(map(is_number, column)) > most / 2]
    depth = min((list(map(is_number, column)).index(True) for column in scores), default=0)
    for i in range(depth):
        recurs = any(is_word(column[i]) and column[i] in column[depth:] for column in columns)
        if depth > 4 or recurs or sum(is_word(column[i]) for column in scores) < 2:
            return i
    return depth
