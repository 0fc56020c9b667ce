"""When two labels are one, and the order that their numbers or their English words suggest.

That order is only shown to the user, or used to doubt another. Nothing is scored by it unasked.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

_NON_ANSWER = re.compile(
    r"(i )?(don'?t|do not) know.*|dk|(i )?(would )?(prefer|rather) not.*|refus(ed|al)"
    r"|declined? to .*"
    r"|(not |in)applicable|(does not|doesn'?t) apply|n/?a|no answer|not (answered|asked)"
    r"|(can'?t|cannot) (choose|say)|missing|skipped"
)
_NUMBER = r"(?:(?<![\w.])(?<!\d )-)?\d+(?:,\d{3})*(?:\.\d+)?"
_CODE, _WORDS = r"(?P<code>[-+]?\d{1,9})", r"(?P<words>[^\W\d].*?)"
_NUMBERED = [
    re.compile(rf"[(\[]?{_CODE}(?: ?[-.:=()\]] ?{_WORDS}|[)\]]?)"),
    re.compile(rf"{_WORDS} ?(?:[(\[]|[-=:] ){_CODE}[)\]]?"),
]
_LOOSELY_NUMBERED = [
    re.compile(rf"{_CODE} (?P<words>[^\W\d]{{2}}\D*)"),
    re.compile(rf"(?P<words>[^\W\d]{{2}}\D*?) ?{_CODE}"),
]
_STARTS_A_SPAN = re.compile(r"\d+-(sec|min|h(ou)?r|day|w(ee)?k|mo|y(ea)?r)")
# One number, or a range, in which no mark could be a thousands mark or part of a date or a time.
_BAND = re.compile(rf"[^\d.]*?({_NUMBER})(?:[^\d/:]*(?:-|to|and)[^\d/:]*{_NUMBER})?[^\d]*")
_UNCLEAR = re.compile(r"\d\.\d{3}|\b[ap]\.?m\b")
_BELOW = r"<|≤|\b(?:under|below|(?:less|fewer|younger)(?: than)?|up to)\b"
_ABOVE = r">|≥|\+|\b(?:over|above|(?:more|older)(?: than)?|plus)\b"


def _places(scale: str) -> dict[str, int]:
    """Read a scale from lowest to highest, in which words joined by "/" share a place."""
    return {word: place for place, step in enumerate(scale.split(", ")) for word in step.split("/")}


_SCALES = [
    _places(scale)
    for scale in (
        "never/none of the time, almost never/hardly ever/very rarely, "
        "rarely/seldom/a little of the time, occasionally, sometimes/some of the time, "
        "about half the time, fairly often, often/frequently, very often/very frequently, "
        "usually/most of the time, almost always, always/all of the time/all the time",
        "not at all, several days, more than half the days, nearly every day",
        "never, yearly, less than monthly/less than once a month, monthly/once a month, "
        "a few times a month/several times a month, weekly/once a week, "
        "a few times a week/several times a week, daily/every day",
        "terrible/awful, very poor/very bad, poor/bad, below average, fair/average/ok/okay/neutral/"
        "acceptable/satisfactory, above average, good, very good, excellent, outstanding",
        "none, very low, low/small, mid/medium/middle/moderate, high/large, very high",
        "none/absent/normal, minimal, very mild, mild/slight, some, moderate, moderately severe, "
        "marked, severe, very severe, extreme",
        "none/none at all/not at all, very little, a little/a little bit/little, some/somewhat, "
        "a moderate amount/moderately, quite a bit/quite a lot, much/a lot, "
        "very much/a great deal, extremely",
        "definitely not, probably not, might or might not/possibly/maybe, probably/probably yes, "
        "very probably, definitely/definitely yes",
        "no, maybe, yes",
        "before/pre/baseline, during/mid, after/post, follow-up",
    )
]
# How strongly an adverb puts its adjective. Denials come below every degree of it.
_ADVERBS = (
    "not at all, not, not very/not so/not too, a little/a bit/slightly/minimally, "
    "somewhat/partly/tend to, moderately/fairly/rather, mostly/quite, , "
    "much/very/strongly/highly, very much/very strongly, extremely/completely/totally/entirely"
)
_DEGREES = _places(_ADVERBS)
_MIDPOINT = re.compile(r"neutral|neither.*|undecided|(about )?the same|no change|unchanged")
_LOW_ENDS = {"disagree", "dissatisfied", "unlikely", "oppose"}  # even with no opposite in sight
_HIGH_ENDS = {"agree", "satisfied", "likely"}
_OPPOSITES = {
    "easy": ("difficult", "hard"),
    "good": ("bad", "poor"),
    "better": ("worse",),
    "improved": ("worse",),
    "positive": ("negative",),
    "support": ("oppose",),
    "true": ("false",),
    "useful": ("useless",),
}


def fold(label: str) -> str:
    """The form in which labels are compared, without case, stray spaces or full-width letters."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


def plain(label: Any) -> Any:
    """A label as it would be typed: Python's 6, where a column holds numpy's 6.0."""
    if isinstance(label, np.datetime64 | np.timedelta64):  # Nanoseconds would become a number.
        label = label.astype(f"{label.dtype.kind}8[us]")
    label = label.item() if isinstance(label, np.generic) else label
    return int(label) if isinstance(label, float) and label.is_integer() else label


def match(labels: Iterable[Any], among: Iterable[Any]) -> list[int]:
    """The place of each label among others, or −1: the one rule for levels, groups and weights.

    A label matches its equal, or else the only one that reads alike but for capitals and spacing.

    >>> match([1.0, "Drug ", "Aa", "2"], ["AA", "aa", "drug", 1, 2.0])
    [3, 2, -1, 4]
    """
    equal: dict[Any, int] = {}
    alike: dict[str, int] = {}
    for place, label in enumerate(among):
        equal[plain(label)] = place
        for text in {fold(str(label)), fold(str(plain(label)))}:
            alike[text] = -1 if text in alike else place
    return [equal.get(x, alike.get(fold(str(x)), -1)) for x in map(plain, labels)]


def numbered(label: str, *, loosely: bool = False) -> tuple[int | None, str]:
    """The number in a label, if it has one, and its words, folded.

    `loosely` allows a number with no mark to set it off, as in "1 Never" but also "3 hours".

    >>> numbered("4 - Good"), numbered("Bad (−1)"), numbered("9"), numbered("1-2")
    ((4, 'good'), (-1, 'bad'), (9, ''), (None, '1-2'))
    """
    text = _tidied(label)
    for pattern in _NUMBERED + _LOOSELY_NUMBERED if loosely else _NUMBERED:
        if (found := pattern.fullmatch(text)) and not _STARTS_A_SPAN.match(text):
            return int(found["code"]), found["words"] or ""
    return None, text


def is_non_answer(label: Any) -> bool:
    """Whether a label says that there is no rating, as "Don't know" does."""
    return isinstance(label, str) and bool(_NON_ANSWER.fullmatch(numbered(label)[1]))


def evident_order(labels: Iterable[Any]) -> list[Any]:
    """The labels from lowest to highest, without non-answers, or [] if they suggest no order.

    >>> evident_order(["Agree", "Don't know", "Strongly disagree", "Neutral"])
    ['Strongly disagree', 'Neutral', 'Agree']
    >>> evident_order(["1-2", "11+", "3-5"]), evident_order(["Control", "Treated"])
    (['1-2', '3-5', '11+'], [])
    """
    labels = [label for label in labels if not is_non_answer(label)]
    if all(isinstance(label, Real) for label in labels):
        return sorted(labels)
    texts = [_tidied(str(label)) for label in labels]
    readings: list[Sequence[Any]] = [
        [_point(text) for text in texts],
        _bands(texts),
        *([scale.get(text) for text in texts] for scale in _SCALES),
        _degrees(texts),
    ]
    for places in readings:
        if None not in places and len(set(places)) == len(labels) > 1:
            return [labels[i] for i in sorted(range(len(labels)), key=places.__getitem__)]
    return []


def _tidied(label: str) -> str:
    return fold(label).translate(str.maketrans("’–—−_", "'--- ")).rstrip(".")


def _point(text: str) -> int | None:
    """A numbered label's point on its scale. In "Placebo (40)" the number is more likely a size."""
    code = numbered(text)[0]
    return None if code and abs(code) > 10 and text[0].isalpha() else code


def _bands(texts: list[str]) -> list[tuple[float, int] | None]:
    """Where each of "under 18", "18-24" and "65+" starts, provided that all have one unit."""
    places: list[tuple[float, int] | None] = []
    units = set()
    for text in texts:
        if not (band := _BAND.fullmatch(text)) or _UNCLEAR.search(text):
            places.append((-float("inf"), 0) if text in ("none", "never") else None)
            continue
        side = -1 if re.search(_BELOW, text) else 1 if re.search(_ABOVE, text) else 0
        places.append((float(band[1].replace(",", "")), side))
        rest = re.sub(rf"{_BELOW}|{_ABOVE}|\b(to|or|and|between|from)\b", " ", text)
        units.add(tuple(word.rstrip("s") for word in re.findall(r"[^\W\d]+", rest)))
    return places if len(units) == 1 else [None]


def _degrees(texts: list[str]) -> list[int | None]:
    """Places on a scale of one adjective ("very clear"), or of one and its opposite."""
    parts = {text: _adverb(text) for text in texts if not _MIDPOINT.fullmatch(text)}
    words = sorted({word for _, word in parts.values()}, key=len)
    for high in [*_OPPOSITES, *words]:
        low = {*_OPPOSITES.get(high, ()), *(start + high for start in ("dis", "un", "in", "im"))}
        if set(words) <= low | {high}:
            break
    else:
        return [None]
    # Beside a midpoint or an opposite, a denial such as "not important" has no plain place.
    is_two_sided = len(parts) < len(texts) or len(words) > 1
    if is_two_sided and any(degree <= _DEGREES["not very"] for degree, _ in parts.values()):
        return [None]
    known = {*_LOW_ENDS, *_HIGH_ENDS, *_OPPOSITES, *(x for xs in _OPPOSITES.values() for x in xs)}
    if is_two_sided and len(words) == 1 and words[0] not in known:
        return [None]  # Only half of the scale is here, and it could be either half.
    below = _LOW_ENDS | (low if is_two_sided else set())
    sign = {word: -1 if word in below else 1 for word in words}
    return [sign[parts[text][1]] * parts[text][0] if text in parts else 0 for text in texts]


def _adverb(text: str) -> tuple[int, str]:
    """The degree and the adjective of "very clear", "agree strongly" or "not clear at all"."""
    text = re.sub(r"^not (.+) at all$", r"not at all \1", text)
    for adverb in sorted(_DEGREES, key=len, reverse=True):
        if found := re.fullmatch(rf"{adverb}(?: (.+))?|(.+) {adverb}", text):
            return _DEGREES[adverb], found[1] or found[2] or ""
    return _DEGREES[""], text
