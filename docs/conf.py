"""The manual as a site: `make docs`. The pages are plain Markdown, and index.myst groups them."""

from congest_actors import __version__

project = html_title = "congest-actors"
release = __version__
extensions = ["myst_parser"]
source_suffix = {".md": "markdown", ".myst": "markdown"}
myst_heading_anchors = 3
smartquotes = False
html_theme = "furo"
html_show_copyright = html_copy_source = False
