"""What all figures share: size, colours, and text that is never read as mathematics."""

import io
import math
import textwrap
from collections.abc import Iterable

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter
from numpy.typing import ArrayLike

WIDTH = 8.0
GAIN, LOSS, ABSENT, INK = "#2166ac", "#b2182b", "#d4d4d4", "#333333"
# Okabe and Ito's colours, which colour-blind readers can tell apart, and three more.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#5d3a9b", "#777777", "#8c510a", "#f0e442"]
DIVERGING = mpl.colormaps["RdBu"].with_extremes(bad=ABSENT)
TICKS = FuncFormatter(lambda value, _: f"{round(value, 12) + 0:,.10g}")


class Plot(Figure):
    """A figure that shows in a notebook without pyplot, and so without global state."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def plain(text: object, width: int = 1000) -> str:
    return textwrap.fill(str(text), width).replace("$", r"\$")


def plains(labels: Iterable[object]) -> list[str]:
    return [plain(label, 40) for label in labels]


def number(value: float, largest: float, digits: int = 3) -> str:
    """With its sign, and as many decimals as give `largest` that many digits."""
    if not math.isfinite(value):
        return "n/a"
    decimals = min(6, max(0, digits - 1 - math.floor(math.log10(largest)))) if largest > 0 else 0
    return f"{value:+,.{decimals}f}" if round(value, decimals) else f"{0:.{decimals}f}"


def largest(values: ArrayLike) -> float:
    sizes = np.abs(np.asarray(values, dtype=float))
    return float(sizes[np.isfinite(sizes)].max(initial=0))


def centred(values: ArrayLike) -> Normalize:
    """The floor keeps the solver's rounding from showing as colour."""
    limit = max(largest(values), 1e-6)
    return Normalize(-limit, limit)


def figure(title: str, height: float, notes: Iterable[str] = ()) -> Figure:
    heading = plain(title, 84)
    note = plain(" ".join(filter(None, notes)), 125)
    foot = 0.08 + 0.15 * len(note.splitlines())
    height += foot + 0.2 * len(heading.splitlines())
    plot = Plot(figsize=(WIDTH, height))
    plot.set_layout_engine("constrained", rect=(0, foot / height, 1, 1 - foot / height))
    plot.suptitle(heading, x=0.01, ha="left", fontsize=11, fontweight="bold")
    plot.text(0.01, 0.05 / height, note, fontsize=8, color="#555555", va="bottom")
    return plot


def bare(axes: Axes) -> Axes:
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)
    axes.set_axisbelow(True)
    return axes


def rows(plot: Figure, labels: Iterable[object], units: str) -> Axes:
    """Axes for a row to each label, from the top down."""
    axes = bare(plot.add_subplot())
    names = plains(labels)
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.grid(axis="x", color="#e8e8e8")
    axes.locator_params(axis="x", nbins=7)
    axes.xaxis.set_major_formatter(TICKS)
    axes.set_xlabel(plain(units), fontsize=9)
    return axes
