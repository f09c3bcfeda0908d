# The WRHAP rearing model, and the inputs that only it reads.

from chinookflow.models.wrhap.settings import LOCATIONS


rule daily_flows:
    input:
        drivers=f"{RESULTS}/{{alternative}}/drivers.nc",
        pattern=plan.files(SHARED, "daily_pattern"),
    output:
        flows=f"{RESULTS}/{{alternative}}/daily_flows.nc",
    log:
        f"{LOGS}/{{alternative}}/daily_flows.log",
    wildcard_constraints:
        alternative=plan.having("calsim"),
    params:
        pattern=lambda wildcards: study.models.wrhap.daily_pattern and plan.sources(SHARED, "daily_pattern")[0],
        checksums=plan.checksums(SHARED, "daily_pattern"),
        code=code_version("daily_flows"),
    message:
        "Spreading monthly flows over their days ({wildcards.alternative})"
    script:
        "../scripts/daily_flows.py"


rule daily_temperature:
    input:
        hec5q=lambda wildcards: plan.files(wildcards.alternative, "hec5q"),
    output:
        temperature=f"{RESULTS}/{{alternative}}/daily_temperature.nc",
    log:
        f"{LOGS}/{{alternative}}/daily_temperature.log",
    wildcard_constraints:
        alternative=plan.having("calsim"),
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "hec5q"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "hec5q"),
        locations=lambda wildcards: LOCATIONS | study.wrhap_of(wildcards.alternative).locations,
        takes_months=lambda wildcards: study.wrhap_of(wildcards.alternative).monthly_temperatures == "smooth",
        code=code_version("daily_temperature"),
    message:
        "Reading daily temperatures ({wildcards.alternative})"
    script:
        "../scripts/daily_temperature.py"


rule daily_gauges:
    input:
        drivers=rules.gauges.output.drivers,
        files=lambda wildcards: plan.files(wildcards.alternative, "gauges"),
    output:
        flows=rules.daily_flows.output.flows,
        temperature=rules.daily_temperature.output.temperature,
    log:
        f"{LOGS}/{{alternative}}/daily_gauges.log",
    wildcard_constraints:
        alternative=plan.having("gauges"),
    params:
        settings=lambda wildcards: study.alternatives[wildcards.alternative].gauges.plain(),
        code=code_version("daily_gauges"),
    message:
        "Reading the gauges by day ({wildcards.alternative})"
    script:
        "../scripts/daily_gauges.py"


rule wrhap_areas:
    input:
        files=lambda wildcards: plan.files(wildcards.owner, "wrhap_areas"),
    output:
        areas=f"{RESULTS}/{{owner}}/wrhap_areas.nc",
    log:
        f"{LOGS}/{{owner}}/wrhap_areas.log",
    wildcard_constraints:
        owner=plan.having("wrhap_areas"),
    params:
        curves=lambda wildcards: plan.wrhap_curves(wildcards.owner),
        checksums=lambda wildcards: plan.checksums(wildcards.owner, "wrhap_areas"),
        code=code_version("wrhap_areas"),
    message:
        "Reading WRHAP's rearing areas ({wildcards.owner})"
    script:
        "../scripts/wrhap_areas.py"


rule wrhap_record:
    input:
        files=plan.files(SHARED, "wrhap_record"),
    output:
        record=f"{RESULTS}/{SHARED}/wrhap_record.nc",
    log:
        f"{LOGS}/{SHARED}/wrhap_record.log",
    params:
        code=code_version("wrhap_record"),
    message:
        "Reading the observed broods"
    script:
        "../scripts/wrhap_record.py"


rule wrhap_simulate:
    input:
        unpack(lambda wildcards: plan.model_inputs("wrhap", wildcards.alternative)),
    output:
        result=f"{RESULTS}/{{alternative}}/wrhap.nc",
    log:
        f"{LOGS}/{{alternative}}/wrhap.log",
    params:
        settings=lambda wildcards: study.wrhap_of(wildcards.alternative).model_dump(
            include={"spawners", "parameters", "years"}
        ),
        code=code_version("wrhap_simulate"),
    message:
        "Rearing winter-run with WRHAP ({wildcards.alternative})"
    script:
        "../scripts/wrhap_simulate.py"
