# Snakemake reads this for every run, since it stands beside the Snakefile.
rerun-incomplete: true  # after a kill. A job leaves a whole file or none, so there is nothing to inspect.
scheduler: greedy  # the other starts a solver whenever a job ends
