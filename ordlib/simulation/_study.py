"""Run a whole design: in parallel, and so that an interrupted run can resume."""

import os
import signal
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from ._designs import DESIGNS, Condition
from ._results import Row, as_columns, matches, measure, parse, write

MapLike = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
Progress = Callable[[int, int], object]


def run_study(
    design: str = "paper",
    *,
    folder: str | os.PathLike[str],
    workers: int | MapLike = 1,
    progress: Progress | None = None,
) -> dict[str, Array]:
    """Simulate every condition of a design, and return the results as `study_results` does.

    Each condition has its own seed, so the results are the same for any `workers`.

    Parameters
    ----------
    design : str
        One of the designs of `study_results`.
    folder : path
        Where ``<design>.csv`` is written at the end. Until then each finished condition is kept in
        ``<design>.partial``, from which the same call resumes.
    workers : int or map-like callable
        The number of processes, −1 for one on each core, or a function that is called as
        ``workers(function, conditions)``, such as an executor's ``map``.
    progress : callable, optional
        Called with the number of conditions finished and the number in all.

    Returns
    -------
    dict
        Columns with a row for each condition and method.

    Examples
    --------
    >>> results = ol.simulation.run_study("anes", folder="results", workers=-1)  # doctest: +SKIP
    """
    _checks.option("design", design, DESIGNS)
    path = Path(folder) / f"{design}.csv"
    return as_columns(run(list(DESIGNS[design]()), path, workers, progress))


def run(
    conditions: Sequence[Condition], path: Path, workers: int | MapLike, progress: Progress | None
) -> list[Row]:
    """`run_study` for any conditions."""
    partial = path.with_suffix(".partial")
    parts = [partial / f"{index}.csv" for index in range(len(conditions))]
    report = progress or (lambda done, total: None)
    with _mapper(workers) as mapped:
        partial.mkdir(parents=True, exist_ok=True)
        found = {i: rows for i, cell in enumerate(conditions) if (rows := _kept(parts[i], cell))}
        report(len(found), len(conditions))
        waiting = [task for task in enumerate(conditions) if task[0] not in found]
        for index, rows in mapped(_work, waiting):
            write(rows, parts[index])
            found[index] = rows
            report(len(found), len(conditions))
    if len(found) < len(conditions):
        raise ValueError(
            f"workers returned only {len(found)} of {len(conditions)} conditions; "
            "it must return a result for each item, as map does."
        )
    rows = [row for index in sorted(found) for row in found[index]]
    write(rows, path)
    for part in parts:
        part.unlink(missing_ok=True)
    with suppress(OSError):  # the folder holds something else too
        partial.rmdir()
    return rows


def _kept(part: Path, condition: Condition) -> list[Row]:
    """A condition's rows from an earlier run: none if they are missing, damaged or out of date."""
    try:
        rows = parse(part.read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return []
    return rows if matches(rows, condition) else []


def _work(task: tuple[int, Condition]) -> tuple[int, list[Row]]:
    # Once it has freed one large block, glibc keeps smaller ones instead of returning them to the
    # system after every sample, which would take up to a third of the time.
    np.empty(2**21)
    return task[0], measure(task[1])


@contextmanager
def _mapper(workers: int | MapLike) -> Iterator[MapLike]:
    if callable(workers):
        yield workers
        return
    whole = isinstance(workers, int | np.integer) and not isinstance(workers, bool)
    if not (whole and (workers == -1 or workers >= 1)):
        raise ValueError(
            f"workers={workers!r} is not possible; use a number of processes from 1 up, "
            "-1 for one on each core, or a map-like callable."
        )
    if workers == 1:
        yield map
        return
    from concurrent.futures import ProcessPoolExecutor  # a browser has no processes

    # Ctrl-C ends the workers at once and quietly; the main process reports it.
    pool = ProcessPoolExecutor(
        None if workers == -1 else int(workers),
        initializer=signal.signal,
        initargs=(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)
