# Sobol's analysis of each entry under `sensitivity`: `snakemake sensitivity`.

SENSITIVITY = f"{RESULTS}/sensitivity"


wildcard_constraints:
    analysis=any_of(study.sensitivity),
    job=r"\d+",


def analysed_files(wildcards):
    analysis = plan.analysis(wildcards.analysis)
    return plan.model_inputs(analysis.model, analysis.alternative, analysis.run)


def analysed_model(wildcards):
    analysis = plan.analysis(wildcards.analysis)
    return study.settings_of(analysis.model, analysis.alternative).plain()


def analysed_checksums(wildcards):
    analysis = plan.analysis(wildcards.analysis)
    return plan.model_checksums(analysis.model, analysis.alternative)


def analysed_code(wildcards):
    return code_version("sensitivity_trials", study.sensitivity[wildcards.analysis].model)


def analysis_jobs(wildcards):
    jobs = range(1, study.sensitivity[wildcards.analysis].jobs + 1)
    return [f"{SENSITIVITY}/{wildcards.analysis}/trials_{job}.nc" for job in jobs]


rule sensitivity:
    input:
        lambda wildcards: [f"{SENSITIVITY}/{name}/report.html" for name in plan.analyses()],


rule sensitivity_trials:
    input:
        unpack(analysed_files),
    output:
        trials=f"{SENSITIVITY}/{{analysis}}/trials_{{job}}.nc",
    log:
        f"{LOGS}/sensitivity/{{analysis}}_{{job}}.log",
    params:
        analysis=lambda wildcards: plan.analysis(wildcards.analysis).plain(),
        settings=analysed_model,
        checksums=analysed_checksums,
        code=analysed_code,
    message:
        "Running part {wildcards.job} of the trials of {wildcards.analysis}"
    script:
        "../scripts/sensitivity_trials.py"


rule sensitivity_indices:
    input:
        trials=analysis_jobs,
    output:
        page=f"{SENSITIVITY}/{{analysis}}/report.html",
        indices=f"{SENSITIVITY}/{{analysis}}/indices.csv",
        interactions=f"{SENSITIVITY}/{{analysis}}/interactions.csv",
    log:
        f"{LOGS}/sensitivity/{{analysis}}.log",
    params:
        analysis=lambda wildcards: plan.analysis(wildcards.analysis).plain(),
        code=code_version("sensitivity_indices"),
    message:
        "Working out Sobol's indices ({wildcards.analysis})"
    script:
        "../scripts/sensitivity_indices.py"
