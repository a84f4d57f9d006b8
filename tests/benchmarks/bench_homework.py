"""The whole command `linelab homework` is run in a new process, on eight problems of chapters 3
and 5, for classes of three sizes. Times are processor times. If they are linear, each further
student costs the same in a large class as in a small one.
"""

import os
import subprocess
import sys
from tempfile import TemporaryDirectory

from tests.benchmarks.timing import Row


def processor_time(students):
    with TemporaryDirectory() as folder:
        flags = [f"--students={students}", "--problems=8", "--seed=7", f"--output={folder}/hw"]
        before = os.times()
        command = [sys.executable, "-m", "linelab", "homework", "3", "5", *flags]
        progress = subprocess.run(command, check=True, capture_output=True, text=True).stderr
        after = os.times()
    assert f"{students // 2} of {students}" in progress
    return sum(after[2:4]) - sum(before[2:4])


def rows():
    few, usual, many = map(processor_time, (30, 300, 1200))
    yield Row("300 students by 8 problems", f"{usual:.1f} s", "at most 30 s", usual <= 30)
    early, late = (usual - few) / 270, (many - usual) / 900
    measured = f"{late * 1e3:.0f} ms; {late / early:.2f} × that from 30 to 300"
    yield Row("Each student from 300 to 1,200", measured, "at most 1.5 ×", late <= 1.5 * early)
