import subprocess
import sys
from pathlib import Path


def test_a_killed_command_leaves_each_file_old_or_new():
    line = [sys.executable, "-m", "benchmarks.kills", "--kills", "5", "--only", "command"]
    printed = subprocess.check_output(line, cwd=Path(__file__).parents[2], text=True)
    assert "'old'" in printed
    assert "BROKEN" not in printed
