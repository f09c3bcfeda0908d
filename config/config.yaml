# The demo: three made-up alternatives, from SYNTHETIC inputs that need no network.
# To run your own, replace each {demo: ...} with a path, relative to this file, and delete `fixed_inputs`.
format_version: 1
name: demo  # results go to results/demo/
title: Demo with synthetic data
baseline: synthetic_current

alternatives:
  synthetic_current:
    label: Current operations
    calsim: {demo: current}  # for example runs/naa/DV.dss, or a list of HEC-DSSVue exports
    hec5q: {demo: current}  # for example runs/naa/SR_WQ_Report.dss
  synthetic_less_diversion:
    label: 10% less diverted, cooler
    calsim: {demo: less_diversion}
    hec5q: {demo: less_diversion}
  synthetic_more_diversion:
    label: 10% more diverted, warmer
    calsim: {demo: more_diversion}
    hec5q: {demo: more_diversion}

models:
  sit:
    runs: [winter]
    iterations: 100
    fixed_inputs: {demo: sit}  # without this line, the published habitat and baseline are downloaded
