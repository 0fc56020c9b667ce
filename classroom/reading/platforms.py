"""What the names in an export from Canvas, Moodle or Blackboard say about each file."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

CANVAS, MOODLE, BLACKBOARD = "Canvas", "Moodle", "Blackboard"
PATTERNS = {
    MOODLE: re.compile(r"(?:^|/)(?P<label>[^_/]+)_(?P<id>\d+)_assignsubmission_(?P<order>)"),
    BLACKBOARD: re.compile(
        r"(?:^|/)(?P<label>[^/]+?_(?P<id>[^_/]+))_attempt_(?P<order>\d{4}(?:-\d\d){5})"
    ),
    CANVAS: re.compile(
        r"(?:^|/)(?P<label>[^\s_/A-Z]+(?:_[a-z]+)*?)(?<!\banon)(?<!\bseed)(?<!_seed)(?:_LATE|_late)?"
        r"_(?P<id>\d+)_(?:(?P<order>\d+)_[^/]+|(?:text|link)\.html)$"
    ),
}
PAPERWORK = re.compile(
    r"(?:^|[/_])onlinetext\.html$|_\d+_assignsubmission_(?:onlinetext|comments)"
    r"|_attempt_\d{4}(?:-\d\d){5}\.txt$|(?:^|/)[^_/]+(?:_LATE|_late)?_\d+_(?:text|link)\.html$"
)


class Origin(NamedTuple):
    """`label` is the student's name, or on Blackboard the assignment's and the username.

    A student's later files have a higher `order`, where the platform gives one.
    """

    platform: str
    id: str
    label: str
    order: int

    @property
    def student(self) -> tuple[str, str]:
        return self.platform, self.id

    def is_same_student(self, other: "Origin") -> bool:
        """One name alone does not show where a Blackboard username starts."""
        if self.platform == BLACKBOARD:
            return self.label == other.label
        return self.student == other.student


def origin(name: str) -> Origin | None:
    """What one name appears to say. `origins` is surer."""
    for platform, pattern in PATTERNS.items():
        if found := pattern.search(name):
            order = int((found["order"] or "0").replace("-", ""))
            return Origin(platform, found["id"], found["label"], order)
    return None


def origins(names: Iterable[str], seed: int) -> dict[str, Origin]:
    """The names that hold a student's id, judged with the whole class in view."""
    found = {name: each for name in names if (each := origin(name))}
    canvas = {name: each for name, each in found.items() if each.platform == CANVAS}
    for name in _lookalikes(canvas, seed):
        del found[name]
    labels = [each.label for each in found.values() if each.platform == BLACKBOARD]
    return {
        name: each._replace(id=_username(each.label, labels))
        if each.platform == BLACKBOARD
        else each
        for name, each in found.items()
    }


def is_paperwork(name: str) -> bool:
    """A receipt, or text typed into the platform."""
    return bool(PAPERWORK.search(name))


def _lookalikes(canvas: dict[str, Origin], seed: int) -> set[str]:
    """Students put numbers in names too: the seed, or the same one as each other."""
    owners = defaultdict(set)
    for each in canvas.values():
        owners[each.order].add(each.label)
    shared = {name for name, each in canvas.items() if each.order and len(owners[each.order]) > 1}
    seeded = {name for name, each in canvas.items() if seed in (int(each.id), each.order)}
    # A true id may happen to equal the seed. Its file's number is then like the others'.
    lengths = {len(str(canvas[name].order)) for name in canvas.keys() - shared - seeded}
    return shared | {name for name in seeded if len(str(canvas[name].order)) not in lengths}


def _username(label: str, labels: list[str]) -> str:
    """What follows the assignment's name, which the class shares. Both may hold underscores."""
    title, _, rest = label.partition("_")
    others = [other.partition("_")[2] for other in labels if other.startswith(f"{title}_")]
    word, more, _ = rest.partition("_")
    shared = more and all(other.startswith(f"{word}_") for other in others)
    return _username(rest, others) if shared else rest
