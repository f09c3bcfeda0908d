# Parameters of the SIT spring-run model, as Reclamation ran it for the Long-Term Operation consultation.
# A study overrides any of them under `models: sit: parameters: spring`, within `range`.
# `bounds` are those of a calibration. both-runs.yaml and watersheds.yaml have the rest.
format_version: 1

groups:
  - status: published
    source: Reclamation's recalibration for the Long-Term Operation consultation
    parameters:
      rearing_intercept: {value: -2.6463839, bounds: [-3.5, 3.5], about: Channel and floodplain rearing survival}
      rearing_intercept_deer:
        {value: -0.926432, bounds: [-3.5, 3.5], about: The same in its own rivers, only_in: [Deer Creek]}
      rearing_intercept_mill:
        {value: 0.2109086, bounds: [-3.5, 3.5], about: The same in its own rivers, only_in: [Mill Creek]}
      rearing_intercept_feather:
        {value: -0.5894748, bounds: [-3.5, 3.5], about: The same in its own rivers, only_in: [Feather River]}
      rearing_intercept_yuba:
        {value: -0.5952591, bounds: [-3.5, 3.5], about: The same in its own rivers, only_in: [Yuba River]}
      rearing_intercept_sacramento:
        {value: -0.6748746, bounds: [-3.5, 3.5], about: The same in its own rivers,
         only_in: [Upper-mid Sacramento River, Lower-mid Sacramento River, Lower Sacramento River]}
      rearing_intercept_butte:
        {value: 0.9290514, bounds: [-3.5, 3.5], about: The same in its own rivers, only_in: [Butte Creek]}
      rearing_intercept_san_joaquin:
        {value: -0.3245228, bounds: [-3.5, 3.5], about: The same in its own rivers, only_in: [San Joaquin River]}
      rearing_intercept_battle_clear:
        {value: -0.8483094, bounds: [-3.5, 3.5], about: The same in its own rivers, only_in: [Battle Creek, Clear Creek]}
      bypass_intercept: {value: -1.9995787, bounds: [-3.5, 3.5], about: Bypass rearing survival}
      delta_rearing_intercept: {value: 1.6203569, bounds: [-3.5, 3.5], about: Delta rearing survival}
      san_joaquin_migration_intercept: {value: 1.0813009, bounds: [-3.5, 3.5], about: San Joaquin migration survival}
      sacramento_temperature_intercept:
        {value: 3.3075702, bounds: [-3.5, 3.5], about: "Sacramento migration survival; despite its name, the flow model's"}
      sacramento_discharge_intercept:
        {value: 0.2587238, bounds: [-3.5, 3.5], about: Sacramento migration survival; the temperature model's}
      delta_flow_intercept: {value: 1.1653268, bounds: [-3.5, 3.5], about: "Delta migration survival, flow model"}
      delta_temperature_intercept:
        {value: -1.3749881, bounds: [-3.5, 3.5], about: "Delta migration survival, temperature model"}
      delta_diversion_intercept:
        {value: -0.745504, bounds: [-3.5, 3.5], about: "Delta migration survival, diversion model"}
      adult_en_route_intercept: {value: 2.1204618, bounds: [0, 3.5], about: Adult survival en route}
      contact_point_effect: {value: 0.2580209, bounds: [0, 3.5], about: Effect of contact points on rearing}
      diverted_fraction_effect: {value: 0.0295043, bounds: [0, 3.5], about: Effect of the share of flow diverted}
      diverted_total_effect: {value: 0.1215653, bounds: [0, 3.5], about: "Effect of the flow diverted, in cfs"}
      delta_diversion_effect:
        {value: 2.2223058, bounds: [0, 3.5], about: "Effect of the flow diverted in the Delta, in m³/s"}
      ocean_entry_intercept: {value: -1.8804505, bounds: [-3.5, 0], about: Ocean entry survival}
      ocean_entry_intercept_deer:
        {value: -1.5578341, bounds: [-3.5, 0], about: The same in its own rivers, only_in: [Deer Creek]}
      ocean_entry_intercept_mill:
        {value: -2.9959338, bounds: [-3.5, 0], about: The same in its own rivers, only_in: [Mill Creek]}
      ocean_entry_intercept_feather:
        {value: -1.2892325, bounds: [-3.5, 0], about: The same in its own rivers, only_in: [Bear River, Feather River]}
      ocean_entry_intercept_yuba:
        {value: -2.0583465, bounds: [-3.5, 0], about: The same in its own rivers, only_in: [Yuba River]}
      ocean_entry_intercept_battle_clear:
        {value: -2.1923704, bounds: [-3.5, 0], about: The same in its own rivers, only_in: [Battle Creek, Clear Creek]}
      ocean_entry_intercept_butte:
        {value: -0.6206919, bounds: [-3.5, 0], about: The same in its own rivers, only_in: [Butte Creek]}

  - status: published
    source: The model of Peterson and Duarte (2020), as Reclamation ran it
    parameters:
      hatchery_adults:  # the mean of 4829.885, 4588.097 and 8689.747
        {value: 6035.909666666666, range: [0, 10000000], about: Hatchery adults returning each year}
      hatchery_adults_spread:
        {value: 2050.825, range: [0, 10000000], about: "Stochastic runs draw that number, plus or minus this"}
      hatchery_adults_shift:
        {value: 603.01233, range: [-10000000, 10000000], about: Added to the middle of that draw}

  # By watershed, and 0 in any that is not listed
  - status: published
    source: Reclamation's LTO inputs, and FlowWest cvpiaData (misc_data, pools and egg_temp_effect)
    parameters:
      harvest_rate: {value: {}, range: [0, 1], about: Subtracted from survival en route}
      initial_adults:
        range: [0, 10000000]
        about: Adults of each warm-up brood
        value:
          {Antelope Creek: 4, Battle Creek: 439.4, Butte Creek: 8896.4, Clear Creek: 179.2, Deer Creek: 574.2,
           Mill Creek: 478.6, Feather River: 4811.2, Yuba River: 641.8}
      initial_hatchery_fraction:
        range: [0, 1]
        about: Hatchery share of the warm-up broods
        value:
          {Butte Creek: 0.0025, Feather River: 0.855, Yuba River: 0.49125}
      hatchery_share:
        range: [0, 1]
        about: Share of the hatchery adults that return here
        value:
          {Antelope Creek: 0.00012, Battle Creek: 0.00445, Big Chico Creek: 0.00076, Butte Creek: 0.00285,
           Clear Creek: 0.00038, Cottonwood Creek: 0.00009, Deer Creek: 0.00536, Feather River: 0.86531,
           Yuba River: 0.12068}
      broodstock_removal:
        range: [0, 1]
        about: Share of natural adults taken by the hatchery
        value:
          {Feather River: 0.22}
      habitat_decays:
        range: [0, 1]
        about: 1 where spawning and channel habitat shrink each year
        value:
          {Upper Sacramento River: 1, Clear Creek: 1, Stony Creek: 1, Feather River: 1, Yuba River: 1,
           American River: 1, Calaveras River: 1, Mokelumne River: 1, Merced River: 1, Stanislaus River: 1,
           Tuolumne River: 1}
      holding_capacity:
        range: [0, 1.0e+12]
        about: Adults that the pools can hold
        value:
          {Upper Sacramento River: 1798942.58208, Antelope Creek: 189647.476045, Battle Creek: 282970.303881,
           Big Chico Creek: 76423.1878487, Butte Creek: 230366.529034, Clear Creek: 51016.8845315,
           Cottonwood Creek: 1471686.99176, Deer Creek: 204914.914972, Mill Creek: 124242.829158,
           Thomes Creek: 204893.649203, Feather River: 7650831.6416, Yuba River: 406284.5097,
           Mokelumne River: 25378.668432, Stanislaus River: 812885.079166, Tuolumne River: 718797.607596,
           San Joaquin River: 499563.48609}
      egg_temperature_factor:
        range: [0, 1]
        about: Multiplies egg-to-fry survival
        value:
          {Upper Sacramento River: 0.900631877, Antelope Creek: 0.879803496, Battle Creek: 0.876306213,
           Bear Creek: 0.843355432, Big Chico Creek: 0.846055568, Butte Creek: 0.896491346, Clear Creek: 0.900631877,
           Cottonwood Creek: 0.7941397695, Cow Creek: 0.900685118, Deer Creek: 0.900685118, Elder Creek: 0.843355432,
           Mill Creek: 0.8098417915, Paynes Creek: 0.843355432, Stony Creek: 0.835920241, Thomes Creek: 0.843355432,
           Bear River: 0.809613829, Feather River: 0.87965336, Yuba River: 0.884765615, American River: 0.8457998405,
           Calaveras River: 0.8091012, Cosumnes River: 0.8178536045, Mokelumne River: 0.8611316565,
           Merced River: 0.6133825745, Stanislaus River: 0.869917628, Tuolumne River: 0.893724672}
      stray_weight_from_south_delta:
        range: [0, 1000]
        about: Weight in the sharing of the South Delta's strays
        value:
          {Upper Sacramento River: 1, Antelope Creek: 2, Battle Creek: 2, Big Chico Creek: 1, Butte Creek: 2,
           Clear Creek: 2, Cottonwood Creek: 1, Deer Creek: 2, Mill Creek: 2, Thomes Creek: 1, Feather River: 2,
           Yuba River: 2}
      stray_weight_from_elsewhere:
        range: [0, 1000]
        about: Weight in the sharing of all other strays
        value:
          {Upper Sacramento River: 1, Antelope Creek: 2, Battle Creek: 2, Big Chico Creek: 1, Butte Creek: 2,
           Clear Creek: 2, Cottonwood Creek: 1, Deer Creek: 2, Mill Creek: 2, Thomes Creek: 1, Feather River: 2,
           Yuba River: 2, Calaveras River: 1, Cosumnes River: 1, Mokelumne River: 1, Merced River: 1,
           Stanislaus River: 1, Tuolumne River: 1}
      spawning_cap_m2:
        range: [0, 1.0e+12]
        about: Most spawning area after restoration
        value:
          {Battle Creek: 201026.7719, Big Chico Creek: 170845.6312, Butte Creek: 106568.9731,
           Clear Creek: 92493.55072, Cottonwood Creek: 264086.6957, Deer Creek: 115339.2981, Mill Creek: 272075.09,
           Thomes Creek: 17242.94405}
      channel_cap_m2:
        range: [0, 1.0e+12]
        about: Most channel area after restoration
        value:
          {Battle Creek: 441170.1198, Big Chico Creek: 284742.7187, Butte Creek: 386690.6893,
           Clear Creek: 260300.5631, Cottonwood Creek: 2715795.85, Deer Creek: 372167.7947, Mill Creek: 615108.5023,
           Thomes Creek: 443333.856}
