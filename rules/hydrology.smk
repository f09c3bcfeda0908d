# From CalSim output to model drivers.


rule extract:
    input:
        calsim=lambda wildcards: plan.files(wildcards.alternative, "calsim"),
    output:
        series=f"{RESULTS}/{{alternative}}/series.nc",
    log:
        f"{LOGS}/{{alternative}}/extract.log",
    params:
        sources=lambda wildcards: plan.sources(wildcards.alternative, "calsim"),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "calsim"),
        calsim_version=lambda wildcards: study.alternatives[wildcards.alternative].calsim_version,
        mapping=lambda wildcards: study.mapping_of(wildcards.alternative).plain(),
        drivers=lambda wildcards: plan.drivers(wildcards.alternative),
        months=lambda wildcards: plan.flow_months(wildcards.alternative),
        code=code_version("extract"),
    message:
        "Extracting CalSim nodes ({wildcards.alternative})"
    script:
        "../scripts/extract.py"


rule map_nodes:
    input:
        series=rules.extract.output.series,
    output:
        drivers=f"{RESULTS}/{{alternative}}/drivers.nc",
    log:
        f"{LOGS}/{{alternative}}/map_nodes.log",
    wildcard_constraints:
        alternative=plan.having("calsim"),
    params:
        mapping=lambda wildcards: study.mapping_of(wildcards.alternative).plain(),
        drivers=lambda wildcards: plan.drivers(wildcards.alternative),
        code=code_version("map_nodes"),
    message:
        "Mapping nodes to drivers ({wildcards.alternative})"
    script:
        "../scripts/map_nodes.py"


rule gauges:
    input:
        files=lambda wildcards: plan.files(wildcards.alternative, "gauges"),
    output:
        drivers=f"{RESULTS}/{{alternative}}/drivers.nc",
    log:
        f"{LOGS}/{{alternative}}/gauges.log",
    wildcard_constraints:
        alternative=plan.having("gauges"),
    params:
        settings=lambda wildcards: study.alternatives[wildcards.alternative].gauges.plain(),
        checksums=lambda wildcards: plan.checksums(wildcards.alternative, "gauges"),
        code=code_version("gauges"),
    message:
        "Reading the gauges ({wildcards.alternative})"
    script:
        "../scripts/gauges.py"


rule year_types:
    input:
        files=lambda wildcards: plan.files(*plan.year_type_source(wildcards.owner)),
    output:
        types=f"{RESULTS}/{{owner}}/year_types.nc",
    log:
        f"{LOGS}/{{owner}}/year_types.log",
    wildcard_constraints:
        owner=any_of([SHARED, *study.alternatives]),
    params:
        role=lambda wildcards: plan.year_type_source(wildcards.owner)[1],
        sources=lambda wildcards: plan.sources(*plan.year_type_source(wildcards.owner)),
        checksums=lambda wildcards: plan.checksums(*plan.year_type_source(wildcards.owner)),
        code=code_version("year_types"),
    message:
        "Finding water-year types ({wildcards.owner})"
    script:
        "../scripts/year_types.py"
