# From HEC-RAS plans, GIS layers or ready-made tables to each alternative's rearing habitat.

from chinookflow.habitat.classes import PARTS


def staged(wildcards):
    return study.habitat_of(wildcards.alternative).staged()


rule area_table:
    input:
        files=lambda wildcards: plan.files(wildcards.owner, wildcards.part),
    output:
        table=f"{RESULTS}/{{owner}}/{{part}}_areas.nc",
    log:
        f"{LOGS}/{{owner}}/{{part}}_areas.log",
    wildcard_constraints:
        owner=any_of([SHARED, *study.alternatives]),
        part=any_of(PARTS),
    params:
        settings=lambda wildcards: plan.area_settings(wildcards.owner, wildcards.part),
        checksums=lambda wildcards: plan.checksums(wildcards.owner, wildcards.part),
        code=code_version("area_table"),
    message:
        "Building the {wildcards.part} habitat's area table ({wildcards.owner})"
    script:
        "../scripts/area_table.py"


rule stage:
    input:
        dsm2=lambda wildcards: plan.files(wildcards.alternative, "dsm2"),
        tables=lambda wildcards: [plan.area_table(wildcards.alternative, part) for part in staged(wildcards)],
    output:
        stage=f"{RESULTS}/{{alternative}}/stage.nc",
    log:
        f"{LOGS}/{{alternative}}/stage.log",
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "dsm2"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "dsm2"),
        settings=lambda wildcards: study.habitat_of(wildcards.alternative).stage_settings(),
        code=code_version("stage"),
    message:
        "Reading DSM2 stages ({wildcards.alternative})"
    script:
        "../scripts/stage.py"


rule habitat:
    input:
        unpack(lambda wildcards: {part: plan.area_table(wildcards.alternative, part) for part in PARTS}),
        drivers=f"{RESULTS}/{{alternative}}/drivers.nc",
        stage=lambda wildcards: [rules.stage.output.stage.format(**wildcards)] if staged(wildcards) else [],
    output:
        habitat=f"{RESULTS}/{{alternative}}/habitat.nc",
    log:
        f"{LOGS}/{{alternative}}/habitat.log",
    params:
        densities=lambda wildcards: study.habitat_of(wildcards.alternative).densities.plain(),
        code=code_version("habitat"),
    message:
        "Looking up habitat capacity ({wildcards.alternative})"
    script:
        "../scripts/habitat.py"
