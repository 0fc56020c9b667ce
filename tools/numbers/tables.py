"""Read the HTML table of a data frame as entries, each with its row and column labels."""

from html.parser import HTMLParser


class TableParser(HTMLParser):
    """A table's (tag, text) by row and column, with spanning labels repeated."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[dict[int, tuple[str, str]]] = []
        self.heading_rows = 0
        self.row = -1
        self.spans = (1, 1)
        self.text = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.row += 1
        elif tag in ("th", "td"):
            given = dict(attrs)
            self.spans = int(given.get("rowspan") or 1), int(given.get("colspan") or 1)
            self.text = ""

    def handle_data(self, data: str) -> None:
        self.text += data

    def handle_endtag(self, tag: str) -> None:
        if tag == "thead":
            self.heading_rows = self.row + 1
        elif tag in ("th", "td"):
            down, across = self.spans
            self.rows += [{} for _ in range(self.row + down - len(self.rows))]
            taken = self.rows[self.row]
            first = min(set(range(len(taken) + 1)) - set(taken))
            for row in self.rows[self.row : self.row + down]:
                row.update(dict.fromkeys(range(first, first + across), (tag, self.text.strip())))


def entries(html: str) -> list[tuple[str, str]]:
    """Each entry as ("row | column | ", text), then the labels themselves, which may hold inputs.

    The levels of a label are joined by spaces.
    """
    grid = TableParser()
    grid.feed(html)
    headings, body = grid.rows[: grid.heading_rows], grid.rows[grid.heading_rows :]
    found, rows, columns = [], [], {}
    for row in body:
        name = " ".join(text for _, (tag, text) in sorted(row.items()) if tag == "th")
        rows.append(("row: ", name))
        for column, (tag, text) in sorted(row.items()):
            if tag == "td":
                heading = " ".join(level[column][1] for level in headings if column in level)
                columns[column] = heading
                found.append((f"{name} | {heading} | ", text))
    return [*found, *rows, ("columns: ", " | ".join(columns.values()))]
