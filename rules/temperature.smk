# From HEC-5Q output to monthly temperatures and degree days.

from chinookflow.models.sit.settings import TEMPERATURE_MONTHS


rule temperature:
    input:
        hec5q=lambda wildcards: plan.files(wildcards.alternative, "hec5q"),
    output:
        temperature=f"{RESULTS}/{{alternative}}/temperature.nc",
    log:
        f"{LOGS}/{{alternative}}/temperature.log",
    wildcard_constraints:
        alternative=plan.having("hec5q"),
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "hec5q"),
        file_states=lambda wildcards: plan.file_states(wildcards.alternative, "hec5q"),
        temperature=lambda wildcards: study.temperature_of(wildcards.alternative).plain(),
        months=TEMPERATURE_MONTHS,
        code=code_version("formats", "temperature"),
    message:
        "Reading HEC-5Q temperatures ({wildcards.alternative})"
    script:
        "../scripts/temperature.py"
