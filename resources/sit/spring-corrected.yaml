# Parameters of the SIT model, fitted by chinookflow's target `calibrate_sit`. They are not Reclamation's.
format_version: 1
model: sit
run: spring
corrections: [channel_filling, yolo_survivors, degree_day_year, spawning_area_year, migration_intercepts, egg_intercept,
  gate_schedule, interior_routes, pulse_index, san_joaquin_temperatures, unlisted_restoration, habitat_caps, channel_decay,
  calibration_years, calibration_seeds, weeks_flooded, straying_gate_year, mokelumne_survival, summer_stranding]
objective: 2938.4
parameters:
  rearing_intercept: 3.49929259
  rearing_intercept_deer: -1.90834605
  rearing_intercept_mill: -1.92252667
  rearing_intercept_feather: 2.33160746
  rearing_intercept_yuba: -0.40035515
  rearing_intercept_sacramento: 3.49950862
  rearing_intercept_butte: 0.03321337
  rearing_intercept_san_joaquin: -3.09316464
  rearing_intercept_battle_clear: -2.11028511
  bypass_intercept: -3.49931214
  delta_rearing_intercept: -0.71149068
  san_joaquin_migration_intercept: 1.40119286
  sacramento_temperature_intercept: 1.33710248
  sacramento_discharge_intercept: 3.44036421
  delta_flow_intercept: 2.64865201
  delta_temperature_intercept: -3.35612101
  delta_diversion_intercept: 2.33586538
  adult_en_route_intercept: 0.30034182
  contact_point_effect: 0.18043172
  diverted_fraction_effect: 0.00046723
  diverted_total_effect: 0.34098656
  delta_diversion_effect: 2.18302635
  ocean_entry_intercept: -3.38175645
  ocean_entry_intercept_deer: -1.38427747
  ocean_entry_intercept_mill: -0.00029401
  ocean_entry_intercept_feather: -1.36855954
  ocean_entry_intercept_yuba: -0.03526802
  ocean_entry_intercept_battle_clear: -0.39544459
  ocean_entry_intercept_butte: -1.09832403
range_of_starts:
  rearing_intercept: [3.496, 3.5]
  rearing_intercept_deer: [-1.908, -1.755]
  rearing_intercept_mill: [-1.923, -1.586]
  rearing_intercept_feather: [2.122, 2.332]
  rearing_intercept_yuba: [-0.664, -0.353]
  rearing_intercept_sacramento: [3.488, 3.5]
  rearing_intercept_butte: [-0.042, 0.033]
  rearing_intercept_san_joaquin: [-3.093, 1.18]
  rearing_intercept_battle_clear: [-2.11, -1.469]
  bypass_intercept: [-3.499, -3.498]
  delta_rearing_intercept: [-1.762, 0.345]
  san_joaquin_migration_intercept: [-0.632, 1.708]
  sacramento_temperature_intercept: [-1.849, 2.598]
  sacramento_discharge_intercept: [3.165, 3.459]
  delta_flow_intercept: [2.649, 3.434]
  delta_temperature_intercept: [-3.498, -3.356]
  delta_diversion_intercept: [-1.165, 2.766]
  adult_en_route_intercept: [0.074, 0.508]
  contact_point_effect: [0.166, 0.18]
  diverted_fraction_effect: [0.0, 0.0]
  diverted_total_effect: [0.326, 0.35]
  delta_diversion_effect: [0.973, 2.183]
  ocean_entry_intercept: [-3.494, -3.187]
  ocean_entry_intercept_deer: [-1.844, -1.37]
  ocean_entry_intercept_mill: [-1.357, -0.0]
  ocean_entry_intercept_feather: [-1.716, -1.069]
  ocean_entry_intercept_yuba: [-0.035, -0.001]
  ocean_entry_intercept_battle_clear: [-2.01, -0.395]
  ocean_entry_intercept_butte: [-1.186, -0.655]
