import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).parents[1]
SOURCES = ["congest_actors", "protocols", "scenarios"]
CACHES = shutil.ignore_patterns("__pycache__")


@pytest.mark.parametrize("links", [True, False], ids=["with links", "cloned without links"])
def test_the_wheel_adds_one_name_and_runs_the_main_job(tmp_path, links):
    checkout, site = tmp_path / "checkout", tmp_path / "site"
    for folder in SOURCES:
        shutil.copytree(ROOT / folder, checkout / folder, symlinks=True, ignore=CACHES)
    for link in (checkout / "congest_actors" / folder for folder in SOURCES[1:]):
        if not links:  # Git then writes a plain file that names the target.
            link.unlink()
            link.write_text(f"../{link.name}")
    for file in "pyproject.toml", "README.md":
        shutil.copy(ROOT / file, checkout)
    files = sum(path.is_file() for folder in SOURCES for path in (checkout / folder).rglob("*.*"))
    build = "from setuptools import build_meta; build_meta.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=checkout, check=True, capture_output=True)
    with ZipFile(*tmp_path.glob("*.whl")) as wheel:
        installed = [name for name in wheel.namelist() if ".dist-info/" not in name]
        wheel.extractall(site)
    assert {name.split("/")[0] for name in installed} == {"congest_actors"}
    assert len(installed) == files

    script = f"""
from congest_actors.scenarios import cli
assert cli.__file__.startswith({str(site)!r})
cli.main("sssp grid:4x4 --json - --report run.html".split())
"""
    environment = {**os.environ, "PYTHONPATH": str(site)}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert json.loads(printed)["check"]["ok"]
