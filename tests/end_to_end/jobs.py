"""Runs that a test watches and interrupts."""

import fcntl
import os
import re
import select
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
    def __init__(self, process, pipe, folder, ranks):
        self.process, self.pipe, self.folder, self.ranks, self.log = process, pipe, folder, ranks, ""

    def read(self):
        assert select.select([self.pipe], [], [], TIMEOUT)[0], "silent after " + self.log
        text = os.read(self.pipe, 65536).decode()
        self.log += text
        return text

    def wait_for(self, phrase, times=1):
        while self.log.count(phrase) < times:
            assert self.read(), self.log

    def rank_processes(self):
        if self.ranks == 1:
            return [self.process.pid]
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return sorted(int(pid) for children in threads for pid in children.read_text().split())

    def end(self):
        while self.read():
            pass
        return Run(self.process.wait(TIMEOUT), "", self.log, self.folder)


@contextmanager
def job(folder, text, *arguments, ranks=1, output=None):
    output = output or folder / "out"
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, PROGRAM, "run", write_study(folder, text), "-o", output, *arguments]
    # A pipe that holds one write keeps a lone rank from running far ahead of the test.
    pipe, log = os.pipe2(os.O_DIRECT | os.O_CLOEXEC)
    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 4096)
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": log}
    # SIGXFSZ stays ignored, so that a limit on file size is an error, as a full disk is.
    with subprocess.Popen(command, env=ENVIRONMENT, restore_signals=False, **streams) as process:
        os.close(log)
        try:
            yield Job(process, pipe, output, ranks)
        finally:
            os.close(pipe)
            process.terminate()
            process.send_signal(signal.SIGCONT)
