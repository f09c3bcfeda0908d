# How monthly flows become days. All were fitted here, and docs/wrhap.md gives the methods.
format_version: 1

# Within a month, ln(flow) follows `exponent` times ln(the mean at Bend Bridge over the `days` before).
# From the gauges, November to March of 2011 to 2022. R² is 0.65 and 0.64.
rivers:
  wilkins_slough: {days: 3, exponent: 0.75}
  verona: {days: 4, exponent: 0.8}

# A weir spills `slope` times the rise of its river above the crest.
weirs:
  # Through the National Weather Service's peaks: 18,400 cfs in March 2019, and 4,350 cfs in October 2021
  tisdale_spill: {river: wilkins_slough, slope: 4.2, crest_cfs: 23300}
  # From Dayflow's bypass on days when Verona passes 55,000 cfs. Above `yolo_cfs`, the weir is taken to spill.
  fremont_spill: {river: verona, slope: 9.1, yolo_cfs: 6000}

# From January to December: the medians of the CalSim II baseline in FlowWest's cvpiaFlow, in cfs
streams:
  mill_creek: [350, 370, 370, 380, 430, 290, 150, 110, 100, 110, 150, 230]
  deer_creek: [400, 550, 540, 490, 330, 170, 110, 96, 98, 120, 160, 240]
  feather_river: [1700, 1700, 1700, 1000, 1600, 3200, 8500, 5000, 5700, 2100, 1700, 1700]
  american_river: [1700, 3500, 3100, 2500, 1900, 2200, 3500, 1800, 1500, 1500, 1700, 2000]
