import subprocess
import sys

import pytest

from congest_actors import InputError
from congest_actors.output.files import atomic_write


def write(path, text):
    with atomic_write(path) as file:
        file.write(text)


def test_an_interrupted_write_leaves_the_old_file_and_no_draft(tmp_path):
    def interrupted():
        with atomic_write(tmp_path / "out") as file:
            file.write("new")
            raise KeyboardInterrupt

    write(tmp_path / "out", "old")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_links_and_permissions_stay(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write(link, "new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


def test_redirected_output_is_added_to_and_not_replaced(tmp_path):
    script = """
from congest_actors.output.files import atomic_write
with atomic_write("/dev/stdout") as file: file.write("new")
"""
    write(tmp_path / "log", "old ")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([sys.executable, "-c", script], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "old new"


@pytest.mark.parametrize("name", [".", "missing/out", "loop"])
def test_failures_name_the_file(tmp_path, name):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match=f"cannot write {tmp_path}"):
        write(tmp_path / name, "text")
