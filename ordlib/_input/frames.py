"""Columns and tables of pandas, polars and pyarrow, read through their own methods.

None of the three is imported. They differ here in little more than spelling.
"""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

import numpy as np

from .._faults import Fault
from .labelled import Labelled


class Categories(NamedTuple):
    """The levels that a column declares, and whether it declares their order too."""

    levels: list[Any]
    ordered: bool


def library_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def column_names(table: Any) -> list[Any] | None:
    """The names of a table's columns or a dict's keys, or None for anything else."""
    if isinstance(table, Mapping):
        return list(table)
    if hasattr(table, "collect_schema") and not hasattr(table, "shape"):
        raise TypeError("A lazy table holds no data yet; call its collect() first.")
    if isinstance(table, np.ndarray):
        return list(table.dtype.names) if table.dtype.names else None
    for attribute in ("column_names", "columns"):  # pyarrow's `columns` are the data
        if hasattr(type(table), attribute):
            return list(getattr(table, attribute))
    return None


def column(table: Any, name: Any, argument: str) -> Any:
    """The column that an argument names."""
    names = column_names(table)
    if names is None:
        raise TypeError(
            f"data is of type {type(table).__name__}; pass a data frame or a dict of columns."
        )
    if np.ndim(name) or hasattr(name, "__array__"):
        raise TypeError(f"{argument} takes the name of one column of data, not a list or an array.")
    if name not in names:
        near = get_close_matches(str(name), list(map(str, names)), cutoff=0.5) or names[:10]
        raise Fault(f"{argument}={name!r} is not a column.", f"The columns include {near}.")
    return table[name]


def as_list(values: Any) -> list[Any] | None:
    """A column's Python values, if numpy would turn its whole numbers into floats."""
    if library_of(values) == "pyarrow":
        return list(values.to_pylist())
    dtype = getattr(values, "dtype", None)
    if dtype is None or isinstance(dtype, np.dtype) or not hasattr(values, "__array__"):
        return None
    if "float" in str(dtype).lower():  # numpy keeps their width, and so their decimal value
        return None
    return list(values.to_list() if hasattr(values, "to_list") else values)


def categories_of(values: Any) -> Categories | None:
    """The levels of a pandas Categorical, a polars Enum, a pyarrow dictionary or `Labelled`."""
    if isinstance(values, Labelled):
        is_text = values.dtype == object and values.levels
        return Categories(list(values.levels), True) if is_text else None
    dtype = getattr(values, "dtype", None)
    if library_of(values) == "pyarrow" and hasattr(values.type, "ordered"):
        whole = values.combine_chunks() if hasattr(values, "chunks") else values
        return Categories(whole.dictionary.to_pylist(), values.type.ordered)
    if type(dtype).__name__ in ("CategoricalDtype", "Enum") and dtype is not None:
        return Categories(list(dtype.categories), getattr(dtype, "ordered", True))
    return None


def row_labels(values: Any) -> Any:
    """A pandas index, or None. A list's `index` is a method."""
    index = getattr(values, "index", None)
    return index if hasattr(index, "equals") else None
