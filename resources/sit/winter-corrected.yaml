# Parameters of the SIT model, fitted by chinookflow's target `calibrate_sit`. They are not Reclamation's.
format_version: 1
model: sit
run: winter
corrections: [channel_filling, yolo_survivors, degree_day_year, spawning_area_year, migration_intercepts, egg_intercept,
  gate_schedule, interior_routes, pulse_index, san_joaquin_temperatures, unlisted_restoration, habitat_caps, channel_decay,
  calibration_years, calibration_seeds, weeks_flooded, straying_gate_year, mokelumne_survival, summer_stranding]
objective: 84341597.37
parameters:
  rearing_intercept: 1.58777206
  bypass_intercept: -3.49887545
  delta_rearing_intercept: -2.19883172
  sacramento_temperature_intercept: 3.49995073
  sacramento_discharge_intercept: 3.499903
  delta_flow_intercept: 3.49483947
  delta_temperature_intercept: 3.46218821
  delta_diversion_intercept: 3.49792972
  ocean_entry_intercept: -2.00000237
  adult_en_route_intercept: 3.49992161
  egg_to_fry_intercept: -0.57547513
  contact_point_effect: 1.2e-07
  diverted_fraction_effect: 1.99801594
  diverted_total_effect: 2.07540749
  delta_diversion_effect: 1.45306996
range_of_starts:
  rearing_intercept: [1.581, 1.588]
  bypass_intercept: [-3.5, -3.499]
  delta_rearing_intercept: [-2.355, -0.887]
  sacramento_temperature_intercept: [3.5, 3.5]
  sacramento_discharge_intercept: [3.5, 3.5]
  delta_flow_intercept: [3.461, 3.497]
  delta_temperature_intercept: [3.397, 3.471]
  delta_diversion_intercept: [3.494, 3.5]
  ocean_entry_intercept: [-2.0, -2.0]
  adult_en_route_intercept: [3.5, 3.5]
  egg_to_fry_intercept: [-0.575, -0.574]
  contact_point_effect: [0.0, 0.0]
  diverted_fraction_effect: [1.962, 1.998]
  diverted_total_effect: [2.075, 2.078]
  delta_diversion_effect: [1.453, 2.509]
