"""Time one 20-year run of the SIT winter-run model: `python benchmarks/sit_model.py`.

It runs on the published CalSim II baseline, which it downloads, or with --synthetic on the demo's inputs.
A run starts from arrays, as the reference's does, and includes every monthly rate.
"""

import statistics
import sys
import timeit
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from chinookflow.datasets.sources import Location, fetch_all
from chinookflow.demo.writers import write_sit_stand_ins
from chinookflow.models.sit import simulate as sit
from chinookflow.models.sit.life_history import BROOD_YEARS
from chinookflow.models.sit.parameters import published
from chinookflow.models.sit.r_inputs import read_baseline, read_habitat
from chinookflow.models.sit.settings import SitSettings

ITERATIONS, REPEATS = 100, 31


def median_ms(job: Callable[[], object], calls: int) -> float:
    job()  # compiles, or loads the compiled code
    return 1000 * statistics.median(timeit.repeat(job, number=calls, repeat=REPEATS)) / calls


def main() -> None:
    with TemporaryDirectory() as folder:
        settings = SitSettings(iterations=ITERATIONS)
        if "--synthetic" in sys.argv:
            write_sit_stand_ins(Path(folder))
            settings = SitSettings(iterations=ITERATIONS, fixed_inputs=Location(file=folder))
        files = fetch_all(settings.fixed_sources())
        habitat, baseline = read_habitat(files), read_baseline(files)

    temperature = baseline[["temperature_c", "degree_days"]].rename(watershed="location")
    drivers, parameters = baseline.drop_vars(temperature.data_vars), published("winter")
    seeds = sit.seed_returns(baseline, habitat, "winter", settings)
    network = sit.network_of(parameters, seeds)
    world = sit.world_of(sit.inputs_of(drivers, temperature, habitat, baseline), network, parameters, BROOD_YEARS)
    due = sit.due_to(network, seeds)

    deterministic = median_ms(lambda: sit.deterministic(world, due), 100)
    stochastic = median_ms(lambda: sit.stochastic(world, due, 1, ITERATIONS), 1) / ITERATIONS
    whole = median_ms(lambda: sit.simulate(drivers, temperature, habitat, baseline, seeds, "winter", settings), 1)
    print(f"deterministic run   {deterministic:6.2f} ms   (target 0.8 ms)")
    print(f"stochastic run      {stochastic:6.2f} ms   (target 1.3 ms)")
    print(f"datasets in, dataset out, with {ITERATIONS} iterations   {whole:.0f} ms")


if __name__ == "__main__":
    main()
