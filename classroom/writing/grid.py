"""A delimited file in which single cells can be changed, and every other byte stays as it was."""

import codecs
import re

BOMS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
IN_QUOTES = '"[^"]*(?:""[^"]*)*"'


class Grid:
    def __init__(self, content: bytes) -> None:
        self.bom = next((bom for bom in BOMS if content.startswith(bom)), b"")
        self.encoding = BOMS.get(self.bom) or _encoding(content)
        text = content.removeprefix(self.bom).decode(self.encoding, "surrogateescape")
        heading = re.sub(IN_QUOTES, "", text.partition("\n")[0])
        self.delimiter = "\t" if "\t" in heading else max(",;", key=heading.count)
        end = rf"{self.delimiter}|\r\n|\r|\n|\Z"
        self._cells: list[list[str]] = [[]]
        self._ends: list[str] = []
        for cell, after in re.findall(rf"({IN_QUOTES}|[^{self.delimiter}\r\n]*)({end})", text):
            self._cells[-1].append(cell)
            if after != self.delimiter:
                self._ends.append(after)
                self._cells.append([])
        self._cells.pop()

    @property
    def rows(self) -> list[list[str]]:
        """The cells' text. Every row is as long as the first, or longer."""
        width = len(self._cells[0])
        return [list(map(_unquoted, row)) + [""] * (width - len(row)) for row in self._cells]

    def put(self, row: int, column: int, text: str) -> None:
        cells = self._cells[row]
        cells += [""] * (column + 1 - len(cells))
        quoted = cells[column].startswith('"') or self.delimiter in text
        cells[column] = f'"{text}"' if quoted else text

    def to_bytes(self) -> bytes:
        lines = zip(self._cells, self._ends, strict=True)
        text = "".join(self.delimiter.join(cells) + end for cells, end in lines)
        return self.bom + text.encode(self.encoding, "surrogateescape")


def _encoding(content: bytes) -> str:
    if b"\0" in content[:4]:
        return "utf-16-le" if content[0] else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def _unquoted(cell: str) -> str:
    return (cell[1:-1].replace('""', '"') if re.fullmatch(IN_QUOTES, cell) else cell).strip()
