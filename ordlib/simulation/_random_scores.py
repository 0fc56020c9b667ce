"""What the atlas's populations are made of: random sizes, marginals, scores and weights."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .._checks import Array

EFFECTS = [
    ("no effect", (0.0, 0.0)),
    ("small effect", (0.05, 0.3)),
    ("medium effect", (0.3, 0.65)),
    ("large effect", (0.65, 1.0)),
]
CASES = 4800  # in a population of cases; a multiple of 5!, the orders of five measures


class Plan(NamedTuple):
    """What is settled about a population before chance fills in the rest."""

    kind: str
    effect: str
    strength: float  # from 0 to 1
    rng: Generator


def draw_size(plan: Plan, most: int = 200) -> int:
    """From 10 cases up, as often 10 to 20 as 100 to 200. One in ten is ten times as large."""
    size = 10 * (most / 10) ** plan.rng.random() * (10 if plan.rng.random() < 0.1 else 1)
    return int(min(size, most_cases(plan)))


def most_cases(plan: Plan) -> int:
    """Continuous scores cost time for every case."""
    return 120 if plan.kind == "continuous" else 2000


def draw_marginal(plan: Plan, most: int, fewest: int = 2) -> Array:
    rng = plan.rng
    levels = int(rng.integers(fewest, most + 1))
    place = np.linspace(-1, 1, levels)
    shares = rng.dirichlet(np.full(levels, 1.5 if plan.kind == "free" else 8))
    if plan.kind == "humped":
        shares *= np.exp(-rng.uniform(0, 2.5) * place**2)
    elif plan.kind == "skewed":
        shares *= np.exp(-rng.uniform(0.5, 1.8) * place)
    elif plan.kind in ("heaped", "rare"):  # a floor, a ceiling or a heap, or else a rare category
        share = rng.uniform(0.6, 0.92) if plan.kind == "heaped" else rng.uniform(0.02, 0.1)
        level = rng.choice([0, 0, levels // 2])
        shares[level] = (shares.sum() - shares[level]) * share / (1 - share)
    return (shares / shares.sum())[:: rng.choice([1, 1, -1])]


def draw_noise(rng: Generator, rows: int) -> Array:
    """Latent scores with a mean of 0 and an SD of 1: normal, heavy-tailed or skewed."""
    draw = (rng.standard_normal, partial(rng.standard_t, 4), partial(rng.standard_gamma, 2))
    noise = np.asarray(draw[rng.choice([0, 0, 1, 2])](size=(rows, CASES)))
    return (noise - noise.mean()) / noise.std()


def draw_shifts(plan: Plan, k: int) -> Array:
    """The latent means, up to 2.6 SD apart: in even steps, with one apart, or anyhow."""
    rng = plan.rng
    layouts = (np.arange(k), np.arange(k) == rng.integers(k), rng.random(k))
    means = layouts[rng.integers(len(layouts))]
    means = (means - means.mean()) / np.ptp(means.astype(np.float64))
    return 2.6 * plan.strength * rng.choice([-1, 1]) * means[:, None]


def cut_scores(plan: Plan, latent: Array) -> Array:
    """Cut latent scores into categories, whose shares over all the groups are a marginal."""
    if plan.kind == "continuous":
        return latent
    return np.digitize(latent, np.quantile(latent, draw_marginal(plan, 11).cumsum()[:-1]))


def draw_weights(rng: Generator, latent: Array) -> Array:
    """Weights for a few strata or for many, and in half of the populations related to the score."""
    related = rng.choice([0, 0, -1, 1]) * rng.uniform(0.3, 0.7)
    standard = (latent - latent.mean(axis=1, keepdims=True)) / latent.std(axis=1, keepdims=True)
    z = related * standard + math.sqrt(1 - related**2) * rng.standard_normal(latent.shape)
    step = rng.choice([0.5, 1.0, 2.0])
    return np.exp(rng.uniform(0.3, 0.8) * step * (z.clip(-2.5, 2.5) / step).round())
