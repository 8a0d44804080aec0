"""Traffic on more ranks than this machine has cores, and a projection from it."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from .runs import Program, Run
from .studies import variant
from .targets import FULL_SIZE

COUNTED = (1, 2, 4, 8, 16)
PROJECTED = (32, 128)
# Assumed for the projection: an ordinary cluster network.
SECONDS_PER_MESSAGE = 5e-6
BYTES_PER_SECOND = 5e9


def count(program: Program, study: Path, ranks: int) -> tuple[Run, float, float]:
    """Messages and bytes sent by the busiest rank, as Open MPI counts them, those inside collective calls included."""
    prefix = program.work / f"traffic-{ranks}"
    settings = {"pml_monitoring_enable": 1, "pml_monitoring_enable_output": 3, "pml_monitoring_filename": prefix}
    launcher = [word for name, value in settings.items() for word in ("--mca", name, str(value))]
    run = program.run(study, ranks=ranks, launcher=[*launcher, "--mca", "mpi_yield_when_idle", "1"])
    sent = [
        re.findall(
            r"^[EI]\s+\d+\s+\d+\s+(\d+) bytes\s+(\d+) msgs", Path(f"{prefix}.{rank}.prof").read_text(), re.MULTILINE
        )
        for rank in range(ranks)
    ]
    messages = max(sum(int(number) for _, number in lines) for lines in sent)
    return run, messages, max(sum(int(size) for size, _ in lines) for lines in sent)


def measure(program: Program, full: Path) -> Iterator[str]:
    study = variant(full, program.work / "traffic.toml", years=1)
    yield "| ranks | Krylov steps | messages a rank | MB a rank | seconds to solve |"
    yield "|---|---|---|---|---|"
    counts = {}
    for ranks in COUNTED:
        run, messages, size = counts[ranks] = count(program, study, ranks)
        shown = f"{run.solve_seconds:.2f}" if ranks <= 2 else "oversubscribed"
        yield f"| {ranks} | {sum(year.krylov_steps for year in run.years)} | {messages} | {size / 1e6:.1f} | {shown} |"

    (_, fewer_messages, fewer_bytes), (run, messages, size) = counts[COUNTED[-2]], counts[COUNTED[-1]]
    regions = FULL_SIZE[0]
    for ranks in PROJECTED:
        # Each doubling of the ranks multiplies the traffic as the last counted one did.
        doublings = math.log2(ranks / COUNTED[-1])
        more_messages = messages * max(1.0, messages / fewer_messages) ** doublings
        more_bytes = size * max(1.0, size / fewer_bytes) ** doublings
        seconds = counts[1][0].solve_seconds * math.ceil(regions / ranks) / regions
        seconds += more_messages * SECONDS_PER_MESSAGE + more_bytes / BYTES_PER_SECOND
        steps = sum(year.krylov_steps for year in run.years)
        yield f"| {ranks}, PROJECTED | {steps} | {more_messages:.0f} | {more_bytes / 1e6:.1f} | {seconds:.2f} |"
