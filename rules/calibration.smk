# Fitting the life-cycle model to the baseline's gauges: `snakemake calibrate`.

CALIBRATION = f"{RESULTS}/calibration"
FITTING = study.lcm_of(study.baseline).calibration
SPANS = ["all", "holdout"] if FITTING.holdout_after else ["all"]


wildcard_constraints:
    span="all|holdout",
    chain=r"\d+",


def fitting_settings(wildcards):
    """The fit to all years does not depend on the holdout."""
    settings = lcm_settings(study.baseline, "iterations", "posterior")
    settings["calibration"] |= {"holdout_after": None} if wildcards.span == "all" else {}
    return settings


def fitting_inputs(wildcards):
    return plan.calibration_inputs()


rule calibrate:
    input:
        f"{CALIBRATION}/report.html",


rule lcm_chain:
    input:
        unpack(fitting_inputs),
        files=plan.files(study.baseline, "lcm"),
    output:
        chain=f"{CALIBRATION}/chains/{{lcm_run}}_{{span}}_{{chain}}.nc",
    log:
        f"{LOGS}/calibration/{{lcm_run}}_{{span}}_{{chain}}.log",
    params:
        settings=fitting_settings,
        checksums=plan.checksums(study.baseline, "lcm"),
        # Not the shipped fits, which a calibration replaces
        code=code_version("lcm_chain", fits=False),
    message:
        "Sampling chain {wildcards.chain} for {wildcards.lcm_run}-run ({wildcards.span})"
    script:
        "../scripts/lcm_chain.py"


rule lcm_posterior:
    input:
        unpack(fitting_inputs),
        chains=expand(rules.lcm_chain.output.chain, chain=range(1, FITTING.chains + 1), allow_missing=True),
    output:
        posterior=f"{CALIBRATION}/{{lcm_run}}_{{span}}.nc",
        predictions=f"{CALIBRATION}/{{lcm_run}}_{{span}}_predictions.nc",
    log:
        f"{LOGS}/calibration/{{lcm_run}}_{{span}}.log",
    params:
        settings=fitting_settings,
        code=code_version("lcm_posterior", fits=False),
    message:
        "Summing up the fit of {wildcards.lcm_run}-run ({wildcards.span})"
    script:
        "../scripts/lcm_posterior.py"


rule calibration_report:
    input:
        unpack(fitting_inputs),
        posteriors=expand(rules.lcm_posterior.output.posterior, lcm_run=LCM_RUNS, span=SPANS),
        predictions=expand(rules.lcm_posterior.output.predictions, lcm_run=LCM_RUNS, span=SPANS),
    output:
        page=f"{CALIBRATION}/report.html",
        skill=f"{CALIBRATION}/skill.csv",
        figures=expand(f"{CALIBRATION}/{{lcm_run}}_priors.png", lcm_run=LCM_RUNS),
    log:
        f"{LOGS}/calibration/report.log",
    params:
        code=code_version("calibration_report"),
    message:
        "Drawing the calibration's report"
    script:
        "../scripts/calibration_report.py"
