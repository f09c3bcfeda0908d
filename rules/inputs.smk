# Public data, and the demo's synthetic stand-ins.

from chinookflow.demo.scenarios import HABITAT_FILES, HABITAT_FOLDER, SCENARIOS, SIT_FOLDER, SUFFIX
from chinookflow.demo.scenarios import REARING_FILES, REARING_FOLDER
from chinookflow.models.sit.layouts import ALL_FIXED_FILES, SYNTHETIC_MARKER


# On a cluster, the login node does the downloads, and the jobs that take less time than a turn in the queue.
localrules:
    download,
    redds,
    wrhap_areas,
    wrhap_record,
    lcm_record,
    driver_sources,


rule download:
    output:
        listing=f"{RESULTS}/{{owner}}/downloads.txt",
    log:
        f"{LOGS}/{{owner}}/download.log",
    wildcard_constraints:
        owner=any_of([SHARED, *study.alternatives]),
    params:
        checksums=lambda wildcards: plan.downloads(wildcards.owner),
    message:
        "Fetching public data ({wildcards.owner})"
    script:
        "../scripts/download.py"


rule demo_runs:
    output:
        calsim=f"{plan.demo_folder}/{{scenario}}/calsim{SUFFIX}",
        hec5q=f"{plan.demo_folder}/{{scenario}}/hec5q{SUFFIX}",
        dsm2=f"{plan.demo_folder}/{{scenario}}/dsm2{SUFFIX}",
    log:
        f"{LOGS}/{SHARED}/demo_{{scenario}}.log",
    wildcard_constraints:
        scenario=any_of(SCENARIOS),
    params:
        code=code_version("demo_runs"),
    message:
        "Generating synthetic CalSim, HEC-5Q and DSM2 output ({wildcards.scenario})"
    script:
        "../scripts/demo_runs.py"


rule demo_sit_inputs:
    output:
        [f"{plan.demo_folder}/{SIT_FOLDER}/{name}" for name in (*ALL_FIXED_FILES, SYNTHETIC_MARKER)],
    log:
        f"{LOGS}/{SHARED}/demo_sit_inputs.log",
    params:
        code=code_version("demo_sit_inputs"),
    message:
        "Generating synthetic habitat for the SIT model"
    script:
        "../scripts/demo_sit_inputs.py"


rule demo_habitat_inputs:
    output:
        [f"{plan.demo_folder}/{HABITAT_FOLDER}/{name}" for name in HABITAT_FILES],
    log:
        f"{LOGS}/{SHARED}/demo_habitat_inputs.log",
    params:
        code=code_version("demo_habitat_inputs"),
    message:
        "Generating a synthetic HEC-RAS plan and GIS layers"
    script:
        "../scripts/demo_habitat_inputs.py"


rule demo_rearing_inputs:
    output:
        [f"{plan.demo_folder}/{REARING_FOLDER}/{name}" for name in REARING_FILES],
    log:
        f"{LOGS}/{SHARED}/demo_rearing_inputs.log",
    params:
        code=code_version("demo_rearing_inputs"),
    message:
        "Generating synthetic floods and rearing areas"
    script:
        "../scripts/demo_rearing_inputs.py"
