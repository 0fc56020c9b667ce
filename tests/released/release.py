"""The stored record of each release."""

import csv
import json
from pathlib import Path

ROOT = Path(__file__).parents[2]
STORED = Path(__file__).with_name("stored")
RELEASES = ("a94dc50", "5753171")  # by commit, oldest first
STUDIES = (
    "paper",
    "anes",
    "tables",
    "resamples",
    "others",
    "validation",
    "atlas",
    "peers",
    "companions",
)


def load(release, name):
    return json.loads((STORED / release / name).read_bytes())


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def cut_to(columns, rows):
    """The rows' cells in these columns, in the rows' own order. Other columns are additions."""
    return [[cell for cell in row.items() if cell[0] in columns] for row in rows]
