# The comparison of the alternatives.

MODEL_RESULTS = {
    rules.sit_simulate.output.result.format(alternative=alternative, run=run): alternative
    for run in SIT_RUNS
    for alternative in study.alternatives
}
MODEL_RESULTS |= {
    rules.lcm_simulate.output.result.format(alternative=alternative, lcm_run=run): alternative
    for run in LCM_RUNS
    for alternative in study.alternatives
}
if study.models.egg_mortality:
    MODEL_RESULTS |= {rules.egg_mortality.output.result.format(alternative=name): name for name in study.alternatives}
if study.models.wrhap:
    MODEL_RESULTS |= {rules.wrhap_simulate.output.result.format(alternative=name): name for name in study.alternatives}
YEAR_TYPES = {name: plan.year_types(name) for name in study.alternatives if MODEL_RESULTS}
HABITATS = {rules.habitat.output.habitat.format(alternative=name): name for name in study.alternatives if study.habitat}


rule tables:
    input:
        results=list(MODEL_RESULTS),
        habitats=list(HABITATS),
        year_types=list(dict.fromkeys(YEAR_TYPES.values())),
    output:
        tables=plan.tables,
    log:
        f"{LOGS}/tables.log",
    params:
        alternatives=list(MODEL_RESULTS.values()),
        with_habitat=list(HABITATS.values()),
        year_types=YEAR_TYPES,
        baseline=study.baseline,
        code=code_version("analysis", "models", "sit"),
    message:
        "Writing the tables"
    script:
        "../scripts/tables.py"


rule driver_sources:
    input:
        drivers=[f"{RESULTS}/{name}/drivers.nc" for name in plan.gauged],
        record=[rules.lcm_record.output.record] if study.models.lcm else [],
    output:
        table=f"{RESULTS}/tables/driver_sources.csv",
    log:
        f"{LOGS}/driver_sources.log",
    params:
        alternatives=plan.gauged,
        code=code_version("analysis"),
    message:
        "Listing each driver's source"
    script:
        "../scripts/driver_sources.py"


rule report_page:
    input:
        results=list(MODEL_RESULTS),
        habitats=list(HABITATS),
        year_types=list(dict.fromkeys(YEAR_TYPES.values())),
    output:
        page=f"{RESULTS}/report.html",
    log:
        f"{LOGS}/report.log",
    params:
        alternatives=list(MODEL_RESULTS.values()),
        with_habitat=list(HABITATS.values()),
        year_types=YEAR_TYPES,
        baseline=study.baseline,
        # Functions, since Snakemake would take braces in plain text for wildcards
        title=lambda wildcards: study.title or study.name,
        notes=lambda wildcards: study.notes,
        labels=study.labels(),
        code=code_version("report", "analysis", "models", "sit", "habitat"),
    message:
        "Drawing the report"
    script:
        "../scripts/report.py"
