"""A commit of this repository, installed in an environment of its own."""

import subprocess
import sys
import tarfile
import venv
from importlib.metadata import distributions
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]


def python_of(commit: str, folder: Path) -> Path:
    """The Python of an environment in `folder`, which is kept for the next time."""
    name = _git("rev-parse", "--verify", "--short=12", f"{commit}^{{commit}}").decode().strip()
    home = folder.resolve() / name
    python, complete = home / "bin" / "python", home / "complete"
    if not complete.exists():
        print(f"Installing {commit} in {home}", file=sys.stderr)
        venv.create(home, clear=True, symlinks=True)
        _install(name, python)
        complete.touch()
    return python


def _install(commit: str, python: Path) -> None:
    """Its libraries get the versions that this environment has, so that only the commit differs."""
    versions = {package.name: package.version for package in distributions()}
    versions.pop("congest-actors", None)
    with TemporaryDirectory() as source:
        with tarfile.open(fileobj=BytesIO(_git("archive", commit))) as archive:
            archive.extractall(source, filter="data")
        pins = Path(source, "pins.txt")
        pins.write_text("".join(f"{name}=={version}\n" for name, version in versions.items()))
        pip = [sys.executable, "-I", "-m", "pip", "--python", str(python), "install", "--quiet"]
        # With -I, a PYTHONPATH cannot pass for packages that are installed.
        if subprocess.run([*pip, "--constraint", str(pins), source], check=False).returncode:
            raise SystemExit(f"cannot install {commit}")


def _git(*arguments: str) -> bytes:
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=False)
    if done.returncode:
        raise SystemExit(f"git {' '.join(arguments)}: {done.stderr.decode().strip()}")
    return done.stdout
