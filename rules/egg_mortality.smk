# Martin's and Anderson's egg mortality, and the inputs that only they read.

from chinookflow.temperature.settings import RiverMileSettings


rule redds:
    input:
        table=plan.files(SHARED, "redds"),
    output:
        redds=f"{RESULTS}/{SHARED}/redds.nc",
    log:
        f"{LOGS}/{SHARED}/redds.log",
    params:
        sources=plan.sources(SHARED, "redds"),
        checksums=plan.checksums(SHARED, "redds"),
        code=code_version("redds"),
    message:
        "Laying out the redds"
    script:
        "../scripts/redds.py"


rule river_mile_temperature:
    input:
        hec5q=lambda wildcards: plan.files(wildcards.alternative, "hec5q"),
        redds=rules.redds.output.redds,
    output:
        temperature=f"{RESULTS}/{{alternative}}/river_miles.nc",
    log:
        f"{LOGS}/{{alternative}}/river_miles.log",
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "hec5q"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "hec5q"),
        settings=lambda wildcards: study.egg_mortality_of(wildcards.alternative).model_dump(
            include=set(RiverMileSettings.model_fields)
        ),
        code=code_version("river_mile_temperature"),
    message:
        "Reading temperatures at the redds ({wildcards.alternative})"
    script:
        "../scripts/river_mile_temperature.py"


rule egg_mortality:
    input:
        unpack(lambda wildcards: plan.model_inputs("egg_mortality", wildcards.alternative)),
    output:
        result=f"{RESULTS}/{{alternative}}/egg_mortality.nc",
    log:
        f"{LOGS}/{{alternative}}/egg_mortality.log",
    params:
        settings=lambda wildcards: study.egg_mortality_of(wildcards.alternative).model_dump(exclude={"redds"}),
        code=code_version("egg_mortality"),
    message:
        "Incubating eggs ({wildcards.alternative})"
    script:
        "../scripts/egg_mortality.py"
