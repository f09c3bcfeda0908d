# Parameters of the SIT winter-run model, as Reclamation ran it for the Long-Term Operation consultation.
# A study overrides any of them under `models: sit: parameters: winter`, within `range`.
# `bounds` are those of a calibration. both-runs.yaml and watersheds.yaml have the rest.
format_version: 1

groups:
  - status: published
    source: Reclamation, LTO Appendix F, Attachment F.2, Table F.2-2 (the recalibrated values)
    parameters:
      rearing_intercept: {value: -0.66853321, bounds: [-3.5, 3.5], about: θ1. Channel and floodplain rearing survival}
      bypass_intercept: {value: -2.23154071, bounds: [-3.5, 3.5], about: θ2. Bypass rearing survival}
      delta_rearing_intercept: {value: 1.75726661, bounds: [-3.5, 3.5], about: θ3. Delta rearing survival}
      san_joaquin_migration_intercept:
        {value: -1.53089957, about: "θ4. San Joaquin migration survival, which winter-run never meet"}
      sacramento_temperature_intercept:
        {value: 2.69662534, bounds: [-3.5, 3.5], about: "θ5. Sacramento migration survival; despite its name, the flow model's"}
      sacramento_discharge_intercept:
        {value: 1.80079681, bounds: [-3.5, 3.5], about: "θ6. Sacramento migration survival; the temperature model's"}
      delta_flow_intercept: {value: 1.48867981, bounds: [-3.5, 3.5], about: "θ7. Delta migration survival, flow model"}
      delta_temperature_intercept:
        {value: -0.1114995, bounds: [-3.5, 3.5], about: "θ8. Delta migration survival, temperature model"}
      delta_diversion_intercept:
        {value: -1.87053202, bounds: [-3.5, 3.5], about: "θ9. Delta migration survival, diversion model"}
      ocean_entry_intercept: {value: -2.7603447, bounds: [-3.5, -2], about: θ10. Ocean entry survival}
      adult_en_route_intercept: {value: 2.06438009, bounds: [0, 3.5], about: θ11. Adult survival en route}
      egg_to_fry_intercept: {value: 1.41104567, bounds: [-3.5, 3.5], about: θ12. Multiplies egg-to-fry survival}
      contact_point_effect: {value: 0.01887286, bounds: [0, 3.5], about: θ13. Effect of contact points on rearing}
      diverted_fraction_effect: {value: 0.52242748, bounds: [0, 3.5], about: θ14. Effect of the share of flow diverted}
      diverted_total_effect:
        {value: 0.34801665, bounds: [0, 3.5], about: "θ15. Effect of the flow diverted, in cfs"}
      delta_diversion_effect:
        {value: 0.81448625, bounds: [0, 3.5], about: "θ16. Effect of the flow diverted in the Delta, in m³/s"}

  - status: published
    source: The model of Peterson and Duarte (2020), as Reclamation ran it
    parameters:
      hatchery_adults: {value: 565, range: [0, 10000000], about: Hatchery adults returning each year}
      hatchery_adults_spread:
        {value: 210, range: [0, 10000000], about: "Stochastic runs draw that number, plus or minus this"}
      hatchery_adults_shift: {value: 0, range: [-10000000, 10000000], about: Added to the middle of that draw}

  # By watershed, and 0 in any that is not listed
  - status: published
    source: Reclamation's LTO inputs, and FlowWest cvpiaData (misc_data)
    parameters:
      initial_adults:
        {value: {Upper Sacramento River: 2786.6}, range: [0, 10000000], about: Adults of each warm-up brood}
      initial_hatchery_fraction:
        {value: {Upper Sacramento River: 0.1759966}, range: [0, 1], about: Hatchery share of the warm-up broods}
      hatchery_share:
        {value: {Upper Sacramento River: 1}, range: [0, 1], about: Share of the hatchery adults that return here}
      broodstock_removal:
        value: {Upper Sacramento River: 0.08666666666666667}  # 0.52 / 6
        range: [0, 1]
        about: Share of natural adults taken by the hatchery
      harvest_rate:
        {value: {Upper Sacramento River: 0.2}, range: [0, 1], about: Subtracted from survival en route}
      habitat_decays:
        range: [0, 1]
        about: 1 where spawning and channel habitat shrink each year
        value:
          {Upper Sacramento River: 1, Battle Creek: 1, Clear Creek: 1, Stony Creek: 1,
           Upper-mid Sacramento River: 1, Feather River: 1, Yuba River: 1, Lower-mid Sacramento River: 1,
           American River: 1, Lower Sacramento River: 1, Calaveras River: 1, Mokelumne River: 1,
           Merced River: 1, Stanislaus River: 1, Tuolumne River: 1, San Joaquin River: 1}
      spawning_cap_m2:
        range: [0, 1.0e+12]
        about: Most spawning area after restoration
        value:
          {Upper Sacramento River: 3073815.564, Antelope Creek: 180588.9724, Battle Creek: 43018.91939,
           Bear Creek: 35564.71276, Big Chico Creek: 107896.8, Butte Creek: 103005.4449, Clear Creek: 69689.7,
           Cottonwood Creek: 304906.8, Cow Creek: 261950.3403, Deer Creek: 85684.2, Elder Creek: 29529.9,
           Mill Creek: 140700.3345, Paynes Creek: 35883.9, Stony Creek: 247062.3, Thomes Creek: 233463.9,
           Bear River: 179490, Feather River: 795740.4894, Yuba River: 483165.5135, American River: 637733.9415,
           Calaveras River: 60508.5578, Cosumnes River: 183649.7857, Mokelumne River: 50668.46846,
           Merced River: 236586.5841, Stanislaus River: 210541.1649, Tuolumne River: 272621.5531}
      channel_cap_m2:
        range: [0, 1.0e+12]
        about: Most channel area after restoration
        value:
          {Upper Sacramento River: 5108832, Antelope Creek: 401795.5, Battle Creek: 106125.5, Bear Creek: 59941,
           Big Chico Creek: 179828, Butte Creek: 209314.5, Clear Creek: 116149.5, Cottonwood Creek: 508178,
           Cow Creek: 440044, Deer Creek: 142807, Elder Creek: 49216.5, Mill Creek: 242627, Paynes Creek: 59806.5,
           Stony Creek: 411770.5, Thomes Creek: 389106.5, Upper-mid Sacramento River: 11530666, Bear River: 299150,
           Feather River: 4781768, Yuba River: 902831.5, Lower-mid Sacramento River: 4752674.5,
           American River: 1356104, Lower Sacramento River: 1266119, Calaveras River: 151728,
           Cosumnes River: 906717.5, Mokelumne River: 488054, Merced River: 824145, Stanislaus River: 827758,
           Tuolumne River: 1186048, San Joaquin River: 1080938.5}
