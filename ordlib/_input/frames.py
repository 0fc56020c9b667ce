"""Columns and tables of pandas, polars and pyarrow, read through their own methods.

None of the three is imported. They differ here in little more than spelling.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .wording import no_such_column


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
        raise no_such_column(argument, name, dict.fromkeys(names, ""))
    return table[name]


def items_of(values: Any) -> list[Any]:
    """A column's own values, where numpy might round a number or turn it into text."""
    if isinstance(getattr(values, "dtype", None), np.dtype) and values.dtype.kind in "mM":
        return list(np.asanyarray(values))  # tolist() gives nanoseconds as plain numbers
    for method in ("to_pylist", "tolist", "to_list"):
        if hasattr(values, method):
            return list(getattr(values, method)())
    return list(values)


def categories_of(values: Any, name: str) -> tuple[list[Any], bool | None]:
    """The levels of a Categorical, an Enum or an Arrow dictionary, and whether they are ordered.

    Any other column gives ``[], None``.
    """
    dtype: Any = getattr(values, "dtype", None)
    if type(dtype).__name__ in ("CategoricalDtype", "Enum"):
        return items_of(dtype.categories), getattr(dtype, "ordered", True)
    if hasattr(dtype, "pyarrow_dtype"):
        values = getattr(values, "array", values).__arrow_array__()
    if not hasattr(values, "to_pylist") or not hasattr(values.type, "ordered"):
        return [], None
    orders = [chunk.dictionary.to_pylist() for chunk in getattr(values, "chunks", [values])]
    levels: list[Any] = max(orders, key=len, default=[])
    for order in orders if values.type.ordered else ():
        if order != levels and order != [level for level in levels if level in order]:
            raise ValueError(
                f"{name} has the levels {levels} in one part but {order} in another; "
                "give every part the same dictionary."
            )
    return levels, values.type.ordered


def row_labels(values: Any) -> Any:
    """A pandas index, or None. A list's `index` is a method."""
    index = getattr(values, "index", None)
    return index if hasattr(index, "equals") else None


def is_groupby(groups: Any) -> bool:
    return type(groups).__name__.endswith("GroupBy")
