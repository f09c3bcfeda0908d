# Parameters of the SIT winter-run model, as Reclamation ran it for the Long-Term Operation consultation.
# A study overrides any of them under `models: sit: parameters: winter`, within `range`.
# `status` is published, fitted here or assumed.
format_version: 1

groups:
  - status: published
    source: Reclamation, LTO Appendix F, Attachment F.2, Table F.2-2 (the recalibrated values)
    parameters:
      rearing_intercept: {value: -0.66853321, about: θ1. Channel and floodplain rearing survival}
      bypass_intercept: {value: -2.23154071, about: θ2. Bypass rearing survival}
      delta_rearing_intercept: {value: 1.75726661, about: θ3. Delta rearing survival}
      san_joaquin_migration_intercept: {value: -1.53089957, about: θ4. San Joaquin migration survival}
      sacramento_temperature_intercept:
        {value: 2.69662534, about: "θ5. Sacramento migration survival; despite its name, the flow model's (D7)"}
      sacramento_discharge_intercept:
        {value: 1.80079681, about: "θ6. Sacramento migration survival; the temperature model's (D7)"}
      delta_flow_intercept: {value: 1.48867981, about: "θ7. Delta migration survival, flow model"}
      delta_temperature_intercept: {value: -0.1114995, about: "θ8. Delta migration survival, temperature model"}
      delta_diversion_intercept: {value: -1.87053202, about: "θ9. Delta migration survival, diversion model"}
      ocean_entry_intercept: {value: -2.7603447, about: θ10. Ocean entry survival}
      adult_en_route_intercept: {value: 2.06438009, about: θ11. Adult survival en route}
      egg_to_fry_intercept: {value: 1.41104567, range: [0, 3.5], about: θ12. Multiplies egg-to-fry survival (D8)}
      contact_point_effect: {value: 0.01887286, about: θ13. Effect of contact points on rearing}
      diverted_fraction_effect: {value: 0.52242748, about: θ14. Effect of the share of flow diverted}
      diverted_total_effect: {value: 0.34801665, about: "θ15. Effect of the flow diverted, in cfs (D6)"}
      delta_diversion_effect: {value: 0.81448625, about: "θ16. Effect of the flow diverted in the Delta, in m³/s"}

  - status: published
    source: The model of Peterson and Duarte (2020), as Reclamation ran it
    parameters:
      hatchery_adults: {value: 565, range: [0, 10000000], about: Hatchery adults returning each year}
      hatchery_adults_spread:
        {value: 210, range: [0, 10000000], about: "Stochastic runs draw that number, plus or minus this (D22)"}
      female_fraction: {value: 0.5, range: [0, 1], about: Share of adults that are female}
      redd_area_m2: {value: 9.29, range: [0.1, 1000], about: Spawning area that a redd takes}
      fecundity_eggs: {value: 5522, range: [0, 100000], about: Eggs in a redd}
      channel_growth_mm_per_day: {value: 0.5, range: [0.01, 5], about: Growth in the channel and the Delta}
      floodplain_growth_mm_per_day: {value: 1.06, range: [0.01, 5], about: Growth on a flooded floodplain}
      small_territory_m2: {value: 0.05423379, range: [0.0001, 100], about: Rearing area of a small fish}
      medium_territory_m2: {value: 0.14539419, range: [0.0001, 100], about: Rearing area of a medium fish}
      large_territory_m2: {value: 0.48471474, range: [0.0001, 100], about: Rearing area of a large fish}
      bay_survival: {value: 0.358, range: [0, 1], about: Survival from Chipps Island to the Golden Gate}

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
