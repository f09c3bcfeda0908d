# The SIT model, and the inputs that only it reads.

SIT_RUNS = study.models.sit.runs if study.models.sit else []
SIT_OF_A_RUN = ("parameter_sets", "iterations", "seed", "restoration", "habitat", "egg_survival")


wildcard_constraints:
    run=any_of(SIT_RUNS),


def sit_settings(settings, run, *keys):
    """Only those that act on this run."""
    own = settings.of_run(run).model_dump(mode="json", include={"variant", "corrections", "years", *keys})
    return own | {"parameters": {run: settings.parameters.get(run, {})}}


rule sit_fixed_inputs:
    input:
        files=lambda wildcards: plan.files(SHARED, f"sit_{wildcards.run}"),
    output:
        habitat=f"{RESULTS}/{SHARED}/sit_{{run}}_habitat.nc",
        baseline=f"{RESULTS}/{SHARED}/sit_{{run}}_baseline.nc",
    log:
        f"{LOGS}/{SHARED}/sit_{{run}}_fixed_inputs.log",
    params:
        sources=lambda wildcards: plan.sources(SHARED, f"sit_{wildcards.run}"),
        checksums=lambda wildcards: plan.checksums(SHARED, f"sit_{wildcards.run}"),
        code=code_version("sit_fixed_inputs"),
    message:
        "Reading the SIT model's habitat and baseline ({wildcards.run}-run)"
    script:
        "../scripts/sit_fixed_inputs.py"


rule sit_prepared_flow:
    input:
        files=lambda wildcards: plan.files(wildcards.alternative, "prepared_flow"),
    output:
        drivers=f"{RESULTS}/{{alternative}}/drivers.nc",
    log:
        f"{LOGS}/{{alternative}}/sit_prepared_flow.log",
    wildcard_constraints:
        alternative=plan.having("prepared_flow", without=("calsim", "gauges")),
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "prepared_flow"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "prepared_flow"),
        code=code_version("sit_prepared_flow"),
    message:
        "Reading prepared flows ({wildcards.alternative})"
    script:
        "../scripts/sit_prepared_flow.py"


# Where other models have flows of their own in drivers.nc
use rule sit_prepared_flow as sit_prepared_flow_apart with:
    output:
        drivers=f"{RESULTS}/{{alternative}}/sit_drivers.nc",
    wildcard_constraints:
        alternative=plan.having("prepared_flow"),


rule sit_prepared_temperature:
    input:
        files=lambda wildcards: plan.files(wildcards.alternative, "prepared_temperature"),
    output:
        temperature=f"{RESULTS}/{{alternative}}/temperature.nc",
    log:
        f"{LOGS}/{{alternative}}/sit_prepared_temperature.log",
    wildcard_constraints:
        alternative=plan.having("prepared_temperature"),
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "prepared_temperature"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "prepared_temperature"),
        code=code_version("sit_prepared_temperature"),
    message:
        "Reading prepared temperatures ({wildcards.alternative})"
    script:
        "../scripts/sit_prepared_temperature.py"


rule sit_flow_habitat:
    input:
        drivers=f"{RESULTS}/{{alternative}}/drivers.nc",
        curves=plan.files(SHARED, "sit_curves"),
    output:
        habitat=f"{RESULTS}/{{alternative}}/sit_habitat.nc",
    log:
        f"{LOGS}/{{alternative}}/sit_habitat.log",
    params:
        code=code_version("sit_flow_habitat"),
    message:
        "Reading the SIT model's habitat off its curves ({wildcards.alternative})"
    script:
        "../scripts/sit_flow_habitat.py"


rule sit_seeds:
    input:
        habitat=rules.sit_fixed_inputs.output.habitat,
        baseline=rules.sit_fixed_inputs.output.baseline,
        files=plan.files(SHARED, "sit_sets"),
    output:
        seeds=f"{RESULTS}/{SHARED}/sit_{{run}}_seeds.nc",
    log:
        f"{LOGS}/{SHARED}/sit_{{run}}_seeds.log",
    priority: 1  # so that other jobs run while it compiles
    params:
        settings=lambda wildcards: sit_settings(study.models.sit, wildcards.run, "parameter_sets", "iterations"),
        checksums=plan.checksums(SHARED, "sit_sets"),
        code=code_version("sit_seeds"),
    message:
        "Running the SIT {wildcards.run}-run warm-up (the first run also compiles the model)"
    script:
        "../scripts/sit_seeds.py"


rule sit_simulate:
    input:
        unpack(lambda wildcards: plan.model_inputs("sit", wildcards.alternative, wildcards.run)),
        files=lambda wildcards: plan.files(SHARED, "sit_sets") + plan.files(wildcards.alternative, "restoration"),
    output:
        result=f"{RESULTS}/{{alternative}}/sit_{{run}}.nc",
    log:
        f"{LOGS}/{{alternative}}/sit_{{run}}.log",
    params:
        settings=lambda wildcards: sit_settings(study.sit_of(wildcards.alternative), wildcards.run, *SIT_OF_A_RUN),
        checksums=lambda wildcards: plan.model_checksums("sit", wildcards.alternative),
        code=code_version("sit_simulate"),
    message:
        "Simulating SIT {wildcards.run}-run ({wildcards.alternative})"
    script:
        "../scripts/sit_simulate.py"
