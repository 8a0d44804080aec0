"""Runs that a test watches and interrupts."""

import re
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

from support import ENVIRONMENT, PROGRAM, TIMEOUT, Run, write_study

OUTPUT = '[output]\nonly = ["gdp", "real_gdp", "output", "producer_price", "tariff", "equivalent_variation"]\n'


def solved_years(run):
    return re.findall(r"info: (\S+) (\d+) \(\d+/\d+\): residual", run.log)


def drafts(folder):
    return list(folder.rglob("*.tmp"))


class Job:
    def __init__(self, process, folder, ranks):
        self.process, self.folder, self.ranks, self.log = process, folder, ranks, ""

    def wait_for(self, phrase, times=1):
        while self.log.count(phrase) < times:
            line = self.process.stderr.readline()
            assert line, self.log
            self.log += line

    def rank_processes(self):
        if self.ranks == 1:
            return [self.process.pid]
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return sorted(int(pid) for children in threads for pid in children.read_text().split())

    def end(self):
        self.process.wait(TIMEOUT)
        return Run(self.process.returncode, "", self.log + self.process.stderr.read(), self.folder)


@contextmanager
def job(folder, text, *arguments, ranks=1, output=None):
    output = output or folder / "out"
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, PROGRAM, "run", write_study(folder, text), "-o", output, *arguments]
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    # SIGXFSZ stays ignored, so that a limit on file size is an error, as a full disk is.
    with subprocess.Popen(command, env=ENVIRONMENT, text=True, restore_signals=False, **streams) as process:
        try:
            yield Job(process, output, ranks)
        finally:
            process.terminate()
            process.send_signal(signal.SIGCONT)
