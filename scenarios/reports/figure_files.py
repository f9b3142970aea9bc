"""Matplotlib figures as files that are fit for print, and the same from run to run."""

import os
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from congest_actors import InputError
from congest_actors.output.files import atomic_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

UNDATED: dict[str, dict[str, Any]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}
"""The endings, and the metadata that would make two files of one figure differ."""
FOR_PRINT: Any = {"svg.fonttype": "none", "svg.hashsalt": "congest", "pdf.fonttype": 42}
"""Text stays text, and a PDF has none of the Type 3 fonts that publishers refuse."""


def require_matplotlib() -> None:
    # A notebook passes its backend on to every process, where it may not be installed.
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except ImportError:
        raise InputError("plots need matplotlib: install congest-actors with [plot]") from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend


def require_plotting(path: Path) -> None:
    """Fail now, rather than after the runs."""
    if path.suffix.lower() not in UNDATED:
        raise InputError(f"cannot plot to {path}: its name must end in {', '.join(UNDATED)}")
    require_matplotlib()


def save_figure(figure: "Figure", path: Path, dpi: int) -> None:
    from matplotlib import rc_context

    ending = path.suffix.lower()
    with atomic_write(path, binary=True) as file, rc_context(FOR_PRINT), warnings.catch_warnings():
        # A letter that no installed font has becomes a box, which says so well enough.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(
            file, format=ending[1:], dpi=dpi, metadata=UNDATED[ending], bbox_inches="tight"
        )
