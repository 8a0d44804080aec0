"""Large shocks, which must converge unaided."""

from collections.abc import Iterator
from pathlib import Path

from .runs import Program
from .studies import FREE_TRADE, variant


def studies(program: Program, study: Path) -> Iterator[tuple[str, Path]]:
    target = program.work / "shock.toml"
    yield "all tariffs removed", variant(study, target, years=1, scenario=FREE_TRADE)

    regions = program.regions_by_size()
    first, second, middle = regions[0], regions[1], regions[len(regions) // 2]
    war = ", ".join(
        f'{{ variable = "DD", where = {{ source = "{source}", destination = "{destination}" }}, set = 2.0 }}'
        for source, destination in ((first, second), (second, first))
    )
    yield f"200% tariffs between {first} and {second}", variant(study, target, years=1, scenario=war)

    loss = f'{{ variable = "LANDPROD", where = {{ region = "{middle}" }}, multiply = 0.5 }}'
    yield f"half of {middle}'s land productivity lost", variant(study, target, years=1, scenario=loss)

    rates = "".join(f"{region},{7 if region == middle else 2}\n" for region in regions)
    (program.work / "growth.csv").write_text("region,value\n" + rates)
    growth = '{ variable = "GDPVOL", growth = "growth.csv", free = "PGF" }'
    yield f"30 years of 7% in {middle}, 2% elsewhere", variant(study, target, years=30, baseline=growth)


def measure(program: Program, sizes: dict[str, Path]) -> Iterator[str]:
    yield "| size | shock | hardest year: Newton steps | Krylov steps | continuation stages | seconds |"
    yield "|---|---|---|---|---|---|"
    for size, study in sizes.items():
        for name, shocked in studies(program, study):
            run = program.run(shocked, ranks=2, may_fail=True)
            if run.failure:
                yield f"| {size} | {name} | FAILED: {' '.join(run.failure.split())[:600]} | | | |"
                continue
            years = [year for year in run.years if year.scenario == "shock"] or run.years
            year = max(years, key=lambda solved: solved.krylov_steps)
            steps = f"{year.newton_steps} | {year.krylov_steps} | {year.stages}"
            yield f"| {size} | {name} | {steps} | {year.seconds:.2f} |"
