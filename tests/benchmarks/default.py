"""Time the default interval beside plain BCa, and measure how steady and how wide it is."""

import time
import warnings

import numpy as np

import ordlib as ol

# Each takes three columns of scores and three of weights.
FAMILIES = {
    "Spearman": lambda s, w: ol.spearman(s[0], s[1]),
    "τb": lambda s, w: ol.tau_b(s[0], s[1]),
    "τc, exact bound": lambda s, w: ol.tau_c(s[0], s[1], bound="exact"),
    "A": lambda s, w: ol.superiority(s[0], s[1]),
    "A, weighted": lambda s, w: ol.superiority(s[0], s[1], weights=w[:2]),
    "A, paired": lambda s, w: ol.superiority(s[0], s[1], paired=True),
    "Rank-biserial, paired": lambda s, w: ol.rank_biserial(s[0], s[1], paired=True),
    "Ord, 3 groups": lambda s, w: ol.superiority_ord(s),
    "AAD, 3 groups": lambda s, w: ol.superiority_aad(s),
}
# The number of cases, whether they are on five levels, and the data sets to average over.
SAMPLES = [(20, True, 100), (200, True, 100), (2000, True, 100), (2000, False, 3)]


def data(n, likert, seed):
    rng = np.random.default_rng(seed)
    scores = rng.normal(size=n) + rng.normal([[0.8], [0.4], [0]], size=(3, n))
    weights = rng.choice([0.5, 1, 2], size=(3, n))
    return np.clip(scores.round(), -2, 2) if likert else scores, weights


def ratio(family, n, likert, data_sets):
    """The default's total time over BCa's, from raw scores and with B = 2,000."""
    seconds = {None: 0.0, "bca": 0.0}
    for seed in range(data_sets):
        scores, weights = data(n, likert, seed)
        for method in seconds:
            start = time.process_time()
            family(scores, weights).confidence_interval(method=method, rng=seed)
            seconds[method] += time.process_time() - start
    return seconds[None] / seconds["bca"]


def print_times():
    kinds = [f"{'Likert' if likert else 'Continuous'}, {n:,}" for n, likert, _ in SAMPLES]
    print("| Default over BCa |", " | ".join(kinds), "|\n|---|" + "---|" * len(kinds))
    for name, family in FAMILIES.items():
        ratios = (f"{ratio(family, *sample):.2f}" for sample in SAMPLES)
        print(f"| {name} |", " | ".join(ratios), "|", flush=True)


def print_steadiness():
    """Five-point ratings, with 15 in each group and A = .7."""
    rng, labels = np.random.default_rng(11), []
    for seed in range(1000):
        latent = rng.normal([[0.4], [-0.4]], size=(2, 15))
        effect = ol.superiority(dict(enumerate(np.digitize(latent, [-1.3, -0.5, 0.5, 1.3]))))
        labels.append([effect.confidence_interval(rng=[seed, i]).method for i in (0, 1)])
    one, other = np.array(labels).T
    print(
        f"\n15 + 15: widened in {np.mean(one == 'widened'):.1%} of {len(one):,} samples;", end=" "
    )
    print(f"two seeds give different labels in {np.mean(one != other):.1%}.\n")


def print_widths():
    """Seven-point ratings with a correlation of .92."""
    shares = [4, 8, 14, 24, 25, 16, 9]
    retest = ol.simulation.population(shares, shares, 0.92)
    print("| Width over BCa's (coverage) | n = 30 | n = 100 |\n|---|---|---|")
    for name, statistic in {"Spearman": ol.spearman, "τb": ol.tau_b, "γ": ol.gamma}.items():
        cells = []
        for n in (30, 100):
            default, bca = ol.simulation.coverage(retest, n, statistic=statistic, rng=11).values()
            cells.append(f"{default.mean_width / bca.mean_width:.2f} ({default.rate:.1%})")
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


def main():
    warnings.simplefilter("ignore", ol.IntervalWarning)
    print_times()
    print_steadiness()
    print_widths()


if __name__ == "__main__":
    main()
