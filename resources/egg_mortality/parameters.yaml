# Parameters of the two egg-mortality models. A study picks a `parameter_set`, and overrides any value under `parameters`.
format_version: 1

parameters:
  martin_threshold_c: {range: [0, 30], about: Martin's temperature above which eggs die}
  martin_slope: {range: [0, 10], about: Martin's daily hazard for each °C above it}
  anderson_threshold_c: {range: [0, 30], about: Anderson's temperature above which eggs die}
  anderson_slope: {range: [0, 10], about: Anderson's daily hazard for each °C above it}
  critical_days: {range: [1, 20], about: Anderson's days before hatching on which eggs can die}
  daily_spread_c: {range: [0.01, 5], about: Standard deviation of daily temperature about a curve through the monthly means}

# Each set is laid over `always`.
always:
  - status: published
    source: Appendix 11O, on winter-run egg mortality in HEC-5Q runs. It also gives Martin's threshold as 53.6 °F, or 12.0 °C
    values: {martin_threshold_c: 11.9, martin_slope: 0.024, anderson_threshold_c: 11.9, anderson_slope: 0.5, critical_days: 5}
  - status: fitted here
    source: Observed at Keswick and above Clear Creek, May to October of 1998 to 2021
    values: {daily_spread_c: 0.3}

sets:
  appendix: []
  martin_2017:
    - status: published
      source: Martin and others (2017), as given in Table 2 of the paper on the WRHAP model
      values: {martin_threshold_c: 12.0, martin_slope: 0.024}
  sacpas:
    - status: published
      source: The parameter workbook of the SacPAS Fish Model
      values: {martin_threshold_c: 12.14, martin_slope: 0.026, anderson_threshold_c: 11.82, anderson_slope: 0.436, critical_days: 4}
