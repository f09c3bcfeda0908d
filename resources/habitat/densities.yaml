# The most fry that a square metre holds. A study overrides them under `habitat: densities`.
format_version: 1

# With none, half and all of a class's variables at high quality, by the percentile of observed densities.
# NOAA's memoranda use the 95th.
fry_per_m2:
  "95": [0.0, 1.0, 2.5]
  "90": [0.0, 0.5, 1.5]

of_two_variables:
  status: assumed
  source: >-
    NOAA's memoranda give none. These come from regressing capacity on class areas in an unofficial copy of its
    model's output.

of_three_variables:
  status: assumed
  source: No value is known. It is interpolated from the river's densities, by the share of variables that are high.
