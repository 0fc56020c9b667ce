"""What the name of a column suggests that it holds. This is only ever the ground for a doubt."""

import re
from typing import Any

_PERSON = "subject|participant|respondent|patient|person"
_CASE = f"{_PERSON}|subj|response|student|case|record|user"
_GROUP = "group|arm|condition|site|cent(re|er)|school|class|wave|week|visit"
_NUMBER = "id|no|nr|num|number"


def is_identifier(name: Any) -> bool:
    """Whether the column identifies the cases, as "ID" and "patient_no" do."""
    return bool(re.fullmatch(f"id|{_PERSON}|({_CASE}) ?({_NUMBER})", _words(name)))


def is_numbering(name: Any) -> bool:
    """Whether the column numbers cases, groups or the like, so that 99 is just one of them."""
    things = f"(.* )?(id|case|{_PERSON}|{_GROUP})( ?({_NUMBER}|code))?|progress|duration in seconds"
    return is_identifier(name) or bool(re.fullmatch(things, _words(name)))


def is_frequency(name: Any) -> bool:
    """Whether the column counts the cases in each row."""
    return _words(name) in ("freq", "frequency", "count", "counts", "n")


def _words(name: Any) -> str:
    return re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", str(name)).strip().lower()
