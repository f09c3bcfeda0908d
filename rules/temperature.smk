# From HEC-5Q output to monthly temperatures and degree days.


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
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "hec5q"),
        temperature=lambda wildcards: study.temperature_of(wildcards.alternative).plain(),
        months=lambda wildcards: study.sit_of(wildcards.alternative).temperature_months(),
        code=code_version("temperature"),
    message:
        "Reading HEC-5Q temperatures ({wildcards.alternative})"
    script:
        "../scripts/temperature.py"
