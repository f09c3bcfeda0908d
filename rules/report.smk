# The comparison of the alternatives.

MODEL_RESULTS = {
    rules.sit_simulate.output.result.format(alternative=alternative, run=run): alternative
    for run in study.models.sit.runs
    for alternative in study.alternatives
}


rule tables:
    input:
        results=list(MODEL_RESULTS),
    output:
        tables=plan.tables,
    log:
        f"{LOGS}/tables.log",
    params:
        alternatives=list(MODEL_RESULTS.values()),
        baseline=study.baseline,
        code=code_version("analysis", "models", "sit"),
    message:
        "Writing the tables"
    script:
        "../scripts/tables.py"


rule report_page:
    input:
        results=list(MODEL_RESULTS),
    output:
        page=f"{RESULTS}/report.html",
    log:
        f"{LOGS}/report.log",
    params:
        alternatives=list(MODEL_RESULTS.values()),
        baseline=study.baseline,
        # Functions, since Snakemake would take braces in plain text for wildcards
        title=lambda wildcards: study.title or study.name,
        notes=lambda wildcards: study.notes,
        labels=study.labels(),
        code=code_version("report", "analysis", "models", "sit"),
    message:
        "Drawing the report"
    script:
        "../scripts/report.py"
