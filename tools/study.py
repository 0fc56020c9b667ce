"""Run coverage studies with a progress bar, and store their results in the package."""

import argparse
import sys
from pathlib import Path

from tqdm import tqdm

from ordlib.simulation import run_study
from ordlib.simulation._designs import DESIGNS

from .console import say

RESULTS = Path(__file__).parents[1] / "ordlib" / "simulation" / "results"


def run(design: str, folder: Path, workers: int) -> None:
    """Run one design, and say what it could not compute."""
    with tqdm(desc=design, unit=" conditions") as bar:

        def show(done: int, total: int) -> None:
            if bar.total is None:  # conditions kept from an earlier run say nothing of the speed
                bar.total, bar.initial, bar.n, bar.last_print_n = total, done, done, done
                bar.refresh()
            bar.update(done - bar.n)

        results = run_study(design, folder=folder, workers=workers, progress=show)
    say(f"Wrote {folder / design}.csv")
    for method in dict.fromkeys(results["method"]):
        total = {
            name: results[name][results["method"] == method].sum()
            for name in ("covered", "n_samples", "no_interval", "redrawn")
        }
        print(
            f"  {method}: covered {total['covered'] / total['n_samples']:.1%} of "
            f"{total['n_samples']:,} samples ({total['no_interval']:,} with no interval, "
            f"{total['redrawn']:,} drawn again)"
        )


def main(arguments: list[str] | None = None) -> None:
    """Run the designs named on the command line."""
    parser = argparse.ArgumentParser(prog="python -m tools.study", description=__doc__)
    parser.add_argument("designs", nargs="+", choices=[*DESIGNS, "all"])
    parser.add_argument("--workers", type=int, default=-1, help="processes (default: one a core)")
    parser.add_argument("--folder", type=Path, default=RESULTS, help="where the results go")
    options = parser.parse_args(arguments)
    designs = DESIGNS if "all" in options.designs else options.designs
    try:
        for design in designs:
            run(design, options.folder, options.workers)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        sys.exit("Interrupted. The same command will resume.")


if __name__ == "__main__":
    main()
