from functools import cache

from chinookflow.datasets.sources import fetch_all
from chinookflow.models.sit import r_inputs
from chinookflow.models.sit.settings import PreparedInputs, SitSettings
from chinookflow.models.sit.simulate import seed_returns, simulate
from helpers import SHARED, read_csv


@cache
def baseline_inputs(folder=None):
    """The arguments of `simulate` for the baseline: the published one, or the stand-ins in `folder`."""
    settings = SitSettings(fixed_inputs=folder and str(folder))
    files = fetch_all(settings.fixed_sources())
    habitat, baseline = r_inputs.read_habitat(files), r_inputs.read_baseline(files)
    temperature = baseline[["temperature_c", "degree_days"]]
    return {
        "drivers": baseline.drop_vars(temperature.data_vars),
        "temperature": temperature.rename(watershed="location"),
        "habitat": habitat,
        "baseline": baseline,
        "seeds": seed_returns(baseline, habitat, "winter", settings),
    }


@cache
def published_inputs(alternative):
    if alternative == "calsim2_baseline":
        return baseline_inputs()
    runs = read_csv(SHARED / "sit/inputs/alternatives/alternatives.csv").set_index("alternative").original_run_name
    prepared = PreparedInputs(
        flow={"download": f"SIT-DSM-LTO/cvpiaFlow/Final Data Objects/{runs[alternative]}"},
        temperature={"download": f"SIT-DSM-LTO/cvpiaTemperature/Final Data Objects/{runs[alternative]}"},
    )
    return baseline_inputs() | {
        "drivers": r_inputs.read_prepared_flow(fetch_all(prepared.flow_sources())),
        "temperature": r_inputs.read_prepared_temperature(fetch_all(prepared.temperature_sources())),
    }


def winter(inputs, iterations=0, seed=1, **parameters):
    settings = SitSettings(iterations=iterations, seed=seed, parameters={"winter": parameters})
    return simulate(**inputs, run="winter", settings=settings)
