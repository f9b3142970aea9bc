from itertools import combinations
from pathlib import Path

import pytest

from congest_actors import InputError
from congest_actors.scenarios import study

pytest.importorskip("matplotlib")
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from congest_actors.scenarios.studies import plots


async def power(node, p=1):
    await node.receive(until=node.n**p)


async def lucky(node):
    await node.receive(until=1 + node.rng.randrange(100))


def legend_of(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


@pytest.fixture
def figure_of(monkeypatch):
    """The figure that `--plot` would save, once it is sure that nothing in it overprints."""

    def drawn(found, x=None, y=None):
        figures = []
        monkeypatch.setattr(plots, "save_figure", lambda figure, *_, **__: figures.append(figure))
        plots.save(found.rows, found._keywords, Path("unused.png"), x, y)
        [figure] = figures
        FigureCanvasAgg(figure).draw()
        parts = [part for axes in figure.axes for part in parts_of(axes)]
        for one, other in combinations(parts, 2):
            assert not one.get_window_extent().overlaps(other.get_window_extent()), (one, other)
        return figure

    def parts_of(axes):
        yield from filter(None, [axes.patch, axes.get_legend()])
        for axis in axes.xaxis, axes.yaxis:
            low, high = sorted(axis.get_view_interval())
            for minor in False, True:
                ticks = zip(axis.get_ticklocs(minor=minor), axis.get_ticklabels(minor), strict=True)
                yield from (text for at, text in ticks if low <= at <= high and text.get_text())
            yield from [axis.label] * bool(axis.label.get_text())

    return drawn


def test_the_legend_has_the_fitted_exponents():
    found = study("path", power, sizes=[2, 4, 8], seeds=1, params={"p": [1, 2]})
    axes = Figure().subplots()
    assert found.plot(axes) is axes
    assert legend_of(axes) == ["power, p=1 (exponent 1.00)", "power, p=2 (exponent 2.00)"]
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")


def test_a_point_is_the_median_and_a_bar_the_range():
    found = study("path", lucky, sizes=[2, 3])
    axes = found.plot(Figure().subplots())
    least, middle, most = sorted(row["rounds"] for row in found.rows[:3])
    assert least < most
    assert axes.lines[0].get_xydata()[0].tolist() == [2, middle]
    assert axes.collections[0].get_segments()[0].tolist() == [[2, least], [2, most]]


def test_failed_runs_are_counted_and_not_drawn():
    found = study("path", power, sizes=[2, 4, 8], seeds=1, check=lambda graph, _: len(graph) < 8)
    axes = found.plot(Figure().subplots())
    assert list(axes.lines[0].get_xdata()) == [2, 4]
    assert legend_of(axes) == ["power (exponent 1.00; 1 of 3 failed)"]
    assert list(found.plot(Figure().subplots(), y="ok").lines[0].get_ydata()) == [1, 1, 0]


def test_an_algorithm_without_the_parameter_is_a_level_line():
    found = study("path:3", [power, "bellman-ford"], seeds=1, params={"p": [1, 2, 3]})
    curve, level = found.plot(Figure().subplots(), x="p").lines
    assert curve.get_xydata().tolist() == [[1, 3], [2, 9], [3, 27]]
    assert level.get_xydata().tolist() == [[1, 3], [3, 3]]


def test_one_size_lists_the_algorithms_by_short_names(figure_of):
    Path("other.py").write_text("async def hear(node): pass")
    names = ["mine.py:wait", "mine.py:hear", "other.py:hear", "mst"]
    [axes] = figure_of(study("path:3", names, check={"mine.py:wait": "mine.py:degrees"})).axes
    assert [label.get_text() for label in axes.get_yticklabels()] == [
        "wait",
        "mine:hear",
        "other:hear",
        "mst",
    ]


@pytest.mark.parametrize("sizes", [[3], [20, 21, 22, 24, 30, 40], range(2, 30, 2)])
def test_names_stay_text_and_nothing_overprints(figure_of, sizes):
    found = study(
        {r"$\no$": "path"}, {"_$a^$": power, "long name " * 7: lucky}, sizes=sizes, seeds=1
    )
    [axes] = figure_of(found).axes
    names = axes.get_legend().get_texts() if len(sizes) > 1 else axes.get_yticklabels()
    assert names[0].get_text().startswith("_$a^$")
    assert axes.get_title().startswith(r"$\no$")


def test_five_families_have_a_panel_each(figure_of):
    families = ["path", "cycle", "star", "grid", "regular:Nx2"]
    figure = figure_of(study(families, [power, lucky], sizes=[4, 16], seeds=1))
    assert [axes.get_title() for axes in figure.axes] == families
    assert len({axes.get_ylim() for axes in figure.axes}) == 1


def test_a_range_of_beta_is_an_axis(figure_of):
    found = study("path:3", "forest", seeds=1, beta=[2**-k for k in range(1, 9)])
    rounds, stretch = figure_of(found).axes
    assert (rounds.get_xlabel(), stretch.get_ylabel()) == ("β", "mean stretch")
    assert rounds.get_xticklabels()[0].get_text() == "1/256"
    [trade] = figure_of(found, "rounds", "mean_stretch").axes
    assert "β, from 1/256 to 1/2" in trade.get_legend().get_title().get_text()


def test_a_column_of_text_is_refused():
    with pytest.raises(InputError, match="no column of numbers called 'graph'"):
        study("path:2", power).plot(Figure().subplots(), x="graph")
