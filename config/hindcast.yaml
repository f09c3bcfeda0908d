# What the models make of the river as it was observed. The target `calibrate` fits the life-cycle model to it.
format_version: 1
name: hindcast
title: Hindcast from observed flows and temperatures
baseline: observed

notes:
  - Every redd has the temperature of the gauge at Keswick (KWK), unscreened. In summer the river warms below it.
  - Every year has the mean distribution of redds of 2007 to 2014, and not its own.
  - The life-cycle model starts from the spawners of 1990 to 1993 and then runs freely, with the observed harvest and
    hatchery. It was fitted to these same years. tables/driver_sources.csv says which drivers were not observed.

alternatives:
  observed:
    label: Observed
    gauges: {}  # the public record
    hec5q: {download: shasta_winter_run_survival/data/SacRiverTemperatures_1990_22.xlsx, sheet: KWK}

models:
  egg_mortality:
    locations: {298: KWK, 257: KWK}
    interpolate: true
    longest_gap_days: 14
  lcm:
    runs: [winter, fall]
    iterations: 100
    calibration: {holdout_after: 2015}
