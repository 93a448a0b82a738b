import subprocess
import sys
from pathlib import Path


def test_a_program_written_for_release_1_0_still_runs(tmp_path):
    program = Path(__file__).with_name("program_for_1_0.py")
    done = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "All of it works.\n", done.stderr
