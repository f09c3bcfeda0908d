# The SIT model, and the inputs that only it reads.

SIT_RUNS = study.models.sit.runs if study.models.sit else []


wildcard_constraints:
    run=any_of(SIT_RUNS),


rule sit_fixed_inputs:
    input:
        files=plan.files(SHARED, "sit_fixed"),
    output:
        habitat=f"{RESULTS}/{SHARED}/sit_habitat.nc",
        baseline=f"{RESULTS}/{SHARED}/sit_baseline.nc",
    log:
        f"{LOGS}/{SHARED}/sit_fixed_inputs.log",
    params:
        sources=plan.sources(SHARED, "sit_fixed"),
        file_states=plan.file_states(SHARED, "sit_fixed"),
        code=code_version("formats", "models/sit"),
    message:
        "Reading the SIT model's habitat and baseline"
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
        file_states=lambda wildcards: plan.file_states(wildcards.alternative, "prepared_flow"),
        code=code_version("formats", "models/sit"),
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
        file_states=lambda wildcards: plan.file_states(wildcards.alternative, "prepared_temperature"),
        code=code_version("formats", "models/sit"),
    message:
        "Reading prepared temperatures ({wildcards.alternative})"
    script:
        "../scripts/sit_prepared_temperature.py"


rule sit_seeds:
    input:
        habitat=rules.sit_fixed_inputs.output.habitat,
        baseline=rules.sit_fixed_inputs.output.baseline,
    output:
        seeds=f"{RESULTS}/{SHARED}/sit_{{run}}_seeds.nc",
    log:
        f"{LOGS}/{SHARED}/sit_{{run}}_seeds.log",
    params:
        parameters=lambda wildcards: study.models.sit.parameters,
        code=code_version("models/sit", "sit"),
    message:
        "Running the SIT {wildcards.run}-run warm-up (the first run also compiles the model)"
    script:
        "../scripts/sit_seeds.py"


rule sit_simulate:
    input:
        unpack(lambda wildcards: plan.model_inputs("sit", wildcards.alternative, wildcards.run)),
    output:
        result=f"{RESULTS}/{{alternative}}/sit_{{run}}.nc",
    log:
        f"{LOGS}/{{alternative}}/sit_{{run}}.log",
    params:
        settings=lambda wildcards: study.sit_of(wildcards.alternative).model_dump(
            include={"iterations", "seed", "parameters"}
        ),
        code=code_version("models/sit", "sit"),
    message:
        "Simulating SIT {wildcards.run}-run ({wildcards.alternative})"
    script:
        "../scripts/sit_simulate.py"
