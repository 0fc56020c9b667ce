"""Panels that the website's worker makes between moves give the figure that new ones would."""

import pytest

from book._ext.worker import spare_panels
from ordlib.explore import style
from ordlib.explore._framework import look
from tests.explore.catalogue import QUICK, all_explorers

EXPLORERS = all_explorers()


@pytest.mark.parametrize("name", EXPLORERS)
def test_a_figure_on_spare_panels_is_the_same(name, monkeypatch):
    explorer = EXPLORERS[name]
    settings = QUICK.get(explorer.name, {})
    if explorer.name == "analyse":  # whose first figure fits its own margins, and has no panels
        settings = explorer.presets["Two variables"]
    monkeypatch.setattr(style, "panels", spare_panels.panels)
    monkeypatch.setattr(spare_panels, "_spare", {})
    new = look.svg(explorer.run(**settings).figure)
    spare_panels.prepare()
    ((prepared, _),) = spare_panels._spare.values()
    figure = explorer.run(**settings).figure
    assert figure is prepared
    assert look.svg(figure) == new
