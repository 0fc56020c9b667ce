"""How the time and the memory of an estimate and its interval grow with ten times the cases."""

import argparse
import time
import tracemalloc
from statistics import median

import numpy as np

import ordlib as ol

# Each takes three columns of scores and three of weights.
FAMILIES = {
    "τb": lambda s, w: ol.tau_b(s[0], s[1]),
    "τc, exact bound": lambda s, w: ol.tau_c(s[0], s[1], bound="exact"),
    "Spearman": lambda s, w: ol.spearman(s[0], s[1]),
    "A": lambda s, w: ol.superiority(s[0], s[1]),
    "A, weighted": lambda s, w: ol.superiority(s[0], s[1], weights=w[:2]),
    "AAD, 3 groups": lambda s, w: ol.superiority_aad(s),
    "AAD, paired, weighted": lambda s, w: ol.superiority_aad(s, paired=True, weights=w[0]),
    "Rank-biserial, paired": lambda s, w: ol.rank_biserial(s[0], s[1], paired=True),
    "z/√N": lambda s, w: ol.z_over_root_n(s[0], s[1]),
}


def data(n, likert):
    """Correlated scores on seven levels or continuous, and weights that all differ."""
    rng = np.random.default_rng(1)
    scores = rng.normal(size=n) + rng.normal([[0.4], [0.2], [0]], size=(3, n))
    return np.clip(scores.round(), -3, 3) if likert else scores, rng.uniform(0.5, 2, (3, n))


def measure(family, n, likert, repeats):
    """Median seconds, and peak megabytes. Tracing slows numpy, so memory has a run of its own."""
    scores, weights = data(n, likert)
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        family(scores, weights).confidence_interval(rng=1)
        seconds.append(time.perf_counter() - start)
    tracemalloc.start()
    family(scores, weights).confidence_interval(rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return median(seconds), peak / 1e6


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("n", type=int, nargs="?", default=2000, help="the smaller number of cases")
    parser.add_argument("--repeats", type=int, default=5, help="the runs behind each median")
    options = parser.parse_args()
    n, repeats = options.n, options.repeats
    print(f"From {n:,} to {10 * n:,} cases in each group or column; medians of {repeats} runs\n")
    print("| Statistic | Likert, ms | Likert, MB | Continuous, ms | Continuous, MB |")
    print("|---|---|---|---|---|")
    for name, family in FAMILIES.items():
        cells = [name]
        for likert in (True, False):
            (t1, m1), (t2, m2) = (measure(family, size, likert, repeats) for size in (n, 10 * n))
            cells += [f"{1000 * t1:,.0f} → {1000 * t2:,.0f}", f"{m1:.1f} → {m2:.1f}"]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
