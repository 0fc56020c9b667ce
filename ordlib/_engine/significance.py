"""The result of a rank test."""

from dataclasses import dataclass


@dataclass(frozen=True, repr=False)
class RankTest:
    """A rank test, as `Effect.test` returns it.

    Attributes
    ----------
    name : str
        The test's usual name.
    symbol, statistic : str, float
        What the test statistic is called, and its value. U, W and T+ rise with the first group.
    df : float or None
        The degrees of freedom, if it has any.
    pvalue : float
        Two-sided. A permutation test doubles the smaller tail, as SciPy does.
    null : str
        The null hypothesis, in words.
    method : str
        How the p-value was found.
    at_floor : bool
        Whether no random permutation was as extreme as the data. `pvalue` is then only the least
        that so many permutations can show, and is reported as "p < 0.0001".

    Examples
    --------
    >>> result = ol.superiority([10, 9, 7, 4], [8, 6, 5, 3, 2, 1]).test()
    >>> result.name, result.statistic, round(result.pvalue, 3)
    ('Mann-Whitney test', 20.0, 0.114)
    """

    name: str
    symbol: str
    statistic: float
    df: float | None
    pvalue: float
    null: str
    method: str
    at_floor: bool = False

    def __repr__(self) -> str:
        df = "" if self.df is None else f"({round(self.df, 1):.12g})"
        return (
            f"{self.name}: {self.symbol}{df} = {round(self.statistic, 3):z.12g}, "
            f"p {p_relation(self)} ({self.method})\nNull hypothesis: {self.null}"
        )


def p_relation(test: RankTest) -> str:
    """What follows "p" in a report, such as "= 0.114" or "< 0.001"."""
    if test.at_floor:
        return "< 0.0001"
    return "< 0.001" if test.pvalue < 0.001 else f"= {test.pvalue:.3f}"
