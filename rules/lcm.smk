# NOAA's life-cycle model, and the inputs that only it reads.

LCM_RUNS = study.models.lcm.runs if study.models.lcm else []


wildcard_constraints:
    lcm_run=any_of(LCM_RUNS),


def lcm_settings(alternative, *unread):
    return study.lcm_of(alternative).model_dump(mode="json", exclude={"runs", "hec5q", "spawning_locations", *unread})


def gauged_temperature(wildcards):
    has_files = plan.sources(wildcards.alternative, "spawning_temperature")
    return [] if has_files else [rules.gauges.output.drivers.format(**wildcards)]


rule spawning_temperature:
    input:
        hec5q=lambda wildcards: plan.files(wildcards.alternative, "spawning_temperature"),
        gauges=gauged_temperature,
    output:
        temperature=f"{RESULTS}/{{alternative}}/spawning_temperature.nc",
    log:
        f"{LOGS}/{{alternative}}/spawning_temperature.log",
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "spawning_temperature"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "spawning_temperature"),
        locations=lambda wildcards: study.lcm_of(wildcards.alternative).spawning_locations,
        code=code_version("spawning_temperature"),
    message:
        "Reading the temperature of the spawning reach ({wildcards.alternative})"
    script:
        "../scripts/spawning_temperature.py"


rule lcm_record:
    input:
        files=plan.files(SHARED, "lcm_record"),
    output:
        record=f"{RESULTS}/{SHARED}/lcm_record.nc",
    log:
        f"{LOGS}/{SHARED}/lcm_record.log",
    params:
        settings=lambda wildcards: study.models.lcm.calibration.model_dump(include={"observations"}),
        checksums=plan.checksums(SHARED, "lcm_record"),
        code=code_version("lcm_record"),
    message:
        "Reading the observed record of fish"
    script:
        "../scripts/lcm_record.py"


rule lcm_simulate:
    input:
        unpack(lambda wildcards: plan.model_inputs("lcm", wildcards.alternative)),
        files=lambda wildcards: plan.files(wildcards.alternative, "lcm"),
    output:
        result=f"{RESULTS}/{{alternative}}/lcm_{{lcm_run}}.nc",
    log:
        f"{LOGS}/{{alternative}}/lcm_{{lcm_run}}.log",
    params:
        settings=lambda wildcards: lcm_settings(wildcards.alternative, "calibration"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "lcm"),
        code=code_version("lcm_simulate"),
    message:
        "Simulating the life cycle of {wildcards.lcm_run}-run ({wildcards.alternative})"
    script:
        "../scripts/lcm_simulate.py"
