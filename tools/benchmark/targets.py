"""The speed and memory targets."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from .runs import Program, Run
from .studies import FREE_TRADE, variant

FULL_SIZE = (160, 65)
TENTH_SIZE = (74, 30)


def cells(regions: int, sectors: int) -> int:
    """Of the trade and input-output tables."""
    return sectors * regions * (regions + sectors)


def row(figure: str, value: float, relation: str, target: float, detail: str) -> str:
    met = value >= target if relation == ">=" else value <= target
    return f"| {figure} | {value:.3g} | {relation} {target:g}{'' if met else ', MISSED'} | {detail} |"


def breakdown(runs: dict[str, Run]) -> Iterator[str]:
    yield "| seconds | " + " | ".join(runs) + " |"
    yield "|---" * (len(runs) + 1) + "|"
    for phase in next(iter(runs.values())).seconds:
        if any(run.seconds[phase] > 0 for run in runs.values()):
            yield f"| {phase} | " + " | ".join(f"{run.seconds[phase]:.2f}" for run in runs.values()) + " |"
    yield "| whole run, with mpirun | " + " | ".join(f"{run.wall_seconds:.2f}" for run in runs.values()) + " |"
    yield (
        "| a solved year, mean | "
        + " | ".join(f"{run.solve_seconds / len(run.years):.2f}" for run in runs.values())
        + " |"
    )


def measure(program: Program, world: Path, full: Path, tenth: Path) -> Iterator[str]:
    yield "| figure | measured | target | from |"
    yield "|---|---|---|---|"
    krylov = program.run(world)
    direct = program.run(world, "--solver", "direct")
    detail = f"{direct.solve_seconds:.1f} s / {krylov.solve_seconds:.2f} s"
    yield row(
        "solve time at 20 x 41, direct over default", direct.solve_seconds / krylov.solve_seconds, ">=", 20, detail
    )

    one = program.run(full)
    unit = one.residual_seconds
    costs = [year.seconds / unit for year in one.years]
    growth = mean(year.seconds / unit for year in one.years if year.scenario == "baseline")
    detail = f"a residual takes {1000 * unit:.0f} ms; baseline years {growth:.0f}; the worst year {max(costs):.0f}"
    yield row("a year's solve at full size in residuals, set-up included, mean", mean(costs), "<=", 60, detail)

    times = {
        name: float(value) for name, value in map(str.split, program.call(full, program="trade_benchmark").splitlines())
    }
    detail = f"{1000 * times['engine']:.1f} ms / {1000 * times['hand']:.1f} ms"
    yield row("trade statements over the hand-written loop", times["engine"] / times["hand"], "<=", 2.5, detail)

    two = program.run(full, ranks=2)
    detail = f"{one.wall_seconds:.1f} s / {two.wall_seconds:.1f} s"
    yield row("2 ranks over 1 at full size, whole run", one.wall_seconds / two.wall_seconds, ">=", 1.7, detail)

    small = program.run(tenth)
    scale = cells(*FULL_SIZE) / cells(*TENTH_SIZE)
    detail = f"{one.wall_seconds:.1f} s / {small.wall_seconds:.1f} s for {scale:.1f} times the cells"
    yield row("time per cell, full size over a tenth", one.wall_seconds / small.wall_seconds / scale, "<=", 1.3, detail)
    detail = f"{one.all_ranks_mib:.0f} MiB / {small.all_ranks_mib:.0f} MiB"
    yield row(
        "memory per cell, full size over a tenth", one.all_ranks_mib / small.all_ranks_mib / scale, "<=", 1.3, detail
    )
    yield row(
        "peak memory at full size, both ranks, GB",
        two.all_ranks_mib * 2**20 / 1e9,
        "<=",
        4,
        f"{two.all_ranks_mib:.0f} MiB",
    )
    detail = f"{two.largest_rank_mib:.0f} MiB / {one.largest_rank_mib:.0f} MiB"
    yield row(
        "the larger of 2 ranks over 1 alone, %", 100 * two.largest_rank_mib / one.largest_rank_mib, "<=", 60, detail
    )

    long = program.run(
        variant(full, program.work / "long.toml", years=15, scenario=FREE_TRADE, write_all=True), ranks=2
    )
    outside = sum(long.seconds[phase] for phase in ("reading", "calibration", "compiling", "reporting", "writing"))
    detail = f"{outside:.1f} s of {long.wall_seconds:.1f} s, on 2 ranks"
    yield row(
        "reading, calibrating and writing in a 15-year run, %", 100 * outside / long.wall_seconds, "<=", 25, detail
    )

    yield ""
    yield from breakdown(
        {"20 x 41, 1 rank": krylov, "full, 1 rank": one, "full, 2 ranks": two, "15 years, 2 ranks": long}
    )
