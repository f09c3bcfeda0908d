# What the models make of the river as it was observed.
format_version: 1
name: hindcast
title: Hindcast from observed temperatures
baseline: observed

notes:
  - Every redd has the temperature of the gauge at Keswick (KWK), unscreened. In summer the river warms below it.
  - Every year has the mean distribution of redds of 2007 to 2014, and not its own.

alternatives:
  observed:
    label: Observed
    hec5q: {download: shasta_winter_run_survival/data/SacRiverTemperatures_1990_22.xlsx, sheet: KWK}

models:
  egg_mortality:
    locations: {298: KWK, 257: KWK}
    interpolate: true
    longest_gap_days: 14
