"""Time a report of many items against SciPy, and the jackknife in a large clustered sample."""

import time
import tracemalloc
from statistics import median

import numpy as np
from scipy import stats

import ordlib as ol

rng = np.random.default_rng(1)


def seconds(work, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        found = work()
        times.append(time.perf_counter() - start)
    return median(times), found


def many_items():
    items = [(rng.binomial(4, 0.55, 1000), rng.binomial(4, 0.5, 1000)) for _ in range(20)]

    def a(x, y, axis):
        return stats.mannwhitneyu(x, y, axis=axis, method="asymptotic").statistic / (
            x.shape[axis] * y.shape[axis]
        )

    def loop():
        return [stats.bootstrap(x, a, n_resamples=2000, rng=1).confidence_interval for x in items]

    ours, table = seconds(lambda: ol.report([ol.superiority(*x) for x in items], rng=1), 11)
    theirs, limits = seconds(loop, 3)
    np.testing.assert_allclose(np.transpose([table["low"], table["high"]]), limits, atol=0.006)
    print(f"20 items, 1,000 + 1,000: {1000 * ours:.0f} ms, SciPy {theirs:.1f} s", end=", ")
    print(f"{theirs / ours:.0f} times as fast")


def many_clusters():
    cluster = rng.integers(5000, size=100_000)
    shared = rng.standard_normal(5000)[cluster]
    x, y = np.digitize(shared + rng.standard_normal((2, len(cluster))), [-2, -0.7, 0.7, 2])
    names = [f"class {i}" for i in cluster]
    data = {"x": x, "group": cluster % 2, "class": names, "stratum": y}
    designs = {
        "A": lambda: ol.superiority(ol.split(data, "x", by="group", clusters="class")),
        "A in five strata": lambda: ol.superiority(
            ol.split(data, "x", by="group", clusters="class", strata="stratum")
        ),
        "Paired A": lambda: ol.superiority(x, y, paired=True, clusters=names),
        "Spearman": lambda: ol.spearman(x, y, clusters=names),
        "τb": lambda: ol.tau_b(x, y, clusters=names),
    }
    for name, effect in designs.items():
        took, _ = seconds(lambda effect=effect: effect().confidence_interval(), 5)
        tracemalloc.start()
        effect().confidence_interval()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"100,000 cases in 5,000 clusters, {name}: {1000 * took:.0f} ms, {peak / 1e6:.0f} MB")


if __name__ == "__main__":
    many_items()
    many_clusters()
