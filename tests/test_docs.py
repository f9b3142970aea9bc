"""The manual's examples run, its links lead somewhere, and it lists the whole public surface."""

import ast
import doctest
import importlib
import inspect
import os
import pkgutil
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import congest_actors
from congest_actors.scenarios.scripts.paper.contents import SCRIPTS
from docs import reference

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^((?:congest|python -m|mpiexec) .*?)(?: +# (.*))?$", re.MULTILINE)
SAME_ARGUMENTS = {"assert_correct": ["find_counterexample"], "run_many_async": ["run_many"]}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for kind, code in BLOCK.findall(page.read_text("utf-8")):
        if kind == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            session = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(session, clear_globs=False).failed
            names |= session.globs


def blocks(page, kind):
    return "\n".join(re.findall(rf"(?ms)^```{kind}\n(.*?)^```", page.read_text("utf-8")))


@pytest.mark.parametrize(
    "page", [page for page in PAGES if COMMAND.search(blocks(page, "sh"))], ids=lambda p: p.name
)
def test_commands_run(page, tmp_path):
    mine = ast.parse(blocks(page, "python"))
    mine.body = [
        each for each in mine.body if not isinstance(each, ast.Assign | ast.Assert | ast.Expr)
    ]
    (tmp_path / "mine.py").write_text(ast.unparse(mine), "utf-8")
    (tmp_path / "study.py").write_text(blocks(page, "py"), "utf-8")
    (tmp_path / "scenarios").symlink_to(ROOT / "scenarios")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, remark in COMMAND.findall(blocks(page, "sh")):
        done = subprocess.run(
            shlex.split(command),
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert done.returncode == remark.startswith("status 1"), (command, done.stderr)
        assert "Traceback" not in done.stderr


@pytest.mark.parametrize(("page", "count"), [("README.md", 1), ("docs/testing.md", 8)])
def test_a_page_is_a_test_file(page, count, tmp_path):
    (tmp_path / "test_page.py").write_text(blocks(ROOT / page, "python"), "utf-8")
    (tmp_path / "pytest.ini").write_text("[pytest]\ntrio_mode = true\nfilterwarnings = error\n")
    done = subprocess.run(
        [sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, f"{count} passed" in done.stdout) == (0, True), done.stdout


def test_every_script_is_listed():
    folders = "cookbook", "scripts", "scripts/embedding"
    files = [file for folder in folders for file in (ROOT / "scenarios" / folder).glob("[a-z]*.py")]
    files += [Path(inspect.getfile(script.measure)) for script in SCRIPTS]
    listed = re.findall(r"`(?:scripts\.)?(\w+)", (ROOT / "docs" / "scripts.md").read_text("utf-8"))
    assert not {file.stem for file in files} - set(listed)


@each_page
def test_links_and_named_files_exist(page):
    text = page.read_text("utf-8")
    links = [page.parent / link for link in re.findall(r"\]\(([\w./-]+)[)#]", text)]
    files = re.findall(r"`((?:protocols|scenarios|tests|congest_actors|benchmarks)/[\w/.]*)`", text)
    assert not [path for path in links + [ROOT / file for file in files] if not path.exists()]


def test_docstring_examples_run():
    names = {
        module.name
        for module in pkgutil.walk_packages(congest_actors.__path__, "congest_actors.")
        if not re.search(r"\.(__main__|engines)", module.name)
    }
    results = [doctest.testmod(importlib.import_module(name)) for name in sorted(names)]
    assert sum(result.attempted for result in results) > 10
    assert not sum(result.failed for result in results)


def test_the_api_page_is_made_from_todays_docstrings():
    assert reference.PAGE.read_text("utf-8") == reference.page(), "run python docs/reference.py"


@pytest.mark.parametrize("name", reference.MODULES)
def test_every_public_name_and_argument_is_explained(name):
    module = importlib.import_module(f"congest_actors{name}")
    described = reference.public_names(module)
    unexplained = {
        each
        for each in reference.exported(module)
        if each.removesuffix("_async") not in described and f"`{each}" not in module.__doc__
    }
    for title, owner in described.items():
        for key, value in {"": owner, **reference.members(owner)}.items():
            texts = [each.__doc__ for each in (module, owner, value)]
            texts += [described[other].__doc__ for other in SAME_ARGUMENTS.get(title, [])]
            words = re.findall(r"`[^`]+`|^ +[*\w, ]+: ", "\n".join(texts), re.MULTILINE)
            explained = {"graph", "node", *re.findall(r"\w+", " ".join(words))}
            taken = {each.name for each in reference.parameters(value) or ()}
            unexplained |= {f"{title}.{key}({argument})" for argument in taken - explained}
    assert not unexplained, sorted(unexplained)


def test_the_citation_has_this_version():
    assert f"\nversion: {congest_actors.__version__}\n" in (ROOT / "CITATION.cff").read_text()
