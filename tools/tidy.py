"""Runs clang-tidy on C++ sources, and through them on their headers.

clang-tidy spends nearly all its time in system headers, so sources with the same compiler flags are checked as one
translation unit. Those whose private names clash with another's are set apart and checked again.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
COMPILE_ERROR = re.compile(r"^(.+?):\d+:\d+: (?:fatal )?error: .*\[clang-diagnostic-error\]$", re.MULTILINE)

Flags = tuple[str, ...]


def compiler_flags(build: Path) -> dict[Path, Flags]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"]).resolve()] = tuple(words[1 : words.index("-o")])
    return flags


def findings(sources: list[Path], flags: Flags, build: Path) -> str:
    """What clang-tidy objects to; empty if nothing."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{source}"\n' for source in sources)
        unit.flush()
        options = ["--quiet", f"--config-file={CONFIG}", "--header-filter=.*"]
        # Compiler warnings are the build's business.
        command = ["clang-tidy", *options, unit.name, "--", *flags, "-w", "-ferror-limit=0"]
        run = subprocess.run(command, cwd=build, capture_output=True, text=True, check=False)
    if run.returncode == 0:
        return ""
    broken = {Path(name) for name in COMPILE_ERROR.findall(run.stdout)}
    if not broken or len(sources) == 1:
        return run.stdout or f"clang-tidy ended with status {run.returncode}\n{run.stderr}"
    apart = [source for source in sources[1:] if source in broken] or sources[len(sources) // 2 :]
    rest = [source for source in sources if source not in apart]
    return findings(rest, flags, build) + findings(apart, flags, build)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured build folder")
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()

    flags = compiler_flags(arguments.build)
    groups: dict[Flags, list[Path]] = defaultdict(list)
    failed = False
    for source in (file.resolve() for file in arguments.files if file.suffix == ".cpp"):
        if source in flags:
            groups[flags[source]].append(source)
        else:
            print(f"{source}: no target builds it")
            failed = True

    largest_first = sorted(groups, key=lambda key: -len(groups[key]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for text in pool.map(lambda key: findings(groups[key], key, arguments.build), largest_first):
            print(text, end="", flush=True)
            failed = failed or bool(text)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
