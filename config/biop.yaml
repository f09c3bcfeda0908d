# The CalSim II runs of the 2009 and 2019 biological opinions, from their raw nodes.
format_version: 1
name: biop
title: The 2009 and 2019 CalSim II runs
baseline: biop2009

notes:
  - The difference between these two runs is not the effect of the 2019 opinion, for the reasons that follow.
  - The 2009 run behaves as if Fremont Weir were notched, and the 2019 run does not. The weir flows in 820
    months of 984, against 350, and the mean share of flow that enters the Yolo Bypass is 0.060, against 0.045.
  - The runs have different inflows. In the 2009 run Cottonwood Creek is 11% higher in December and 19% lower in
    July, which suggests a climate adjustment.
  - Both alternatives use the 2019 daily temperatures, so only flows are compared. The two runs' own temperatures
    come from different models, which differ by 0.3 to 0.5 °C even in creeks that operations cannot affect.
  - The 2019 temperatures are in whole °F. They are not confirmed to come from the 2019 CalSim run, and their
    Upper Sacramento location is undocumented.

alternatives:
  biop2009:
    label: 2009 run
    calsim:
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/C1_C169.csv
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/C169-422.csv
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/C422-C843.csv
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/C843.csv
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/D100_D403.csv
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/D403_D608.csv
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/D608.csv
      - download: DSMflow/data-raw/calsim_2008_2009/MikeWrightCalSimOct2017/del_total_nodes.csv
      - download: DSMflow/data-raw/calsim_2008_2009/EBMUDSIM/CVPIA_SIT_Data_RequestEBMUDSIMOutput_ExCond.xlsx
        sheet: Tableau Clean-up  # the Mokelumne, from EBMUD's own model
    hec5q: &temperatures_2019
      download: DSMtemperature/data-raw/tempmaster_2019_BiOp_update.csv
      units: degF
    mapping:
      fallbacks: [gates_from_2009_flows]  # neither export has DXC

  biop2019:
    label: 2019 run
    calsim:
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/C1_C169.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/C169_C422.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/C422_C843.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/C843.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/D100_D403.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/D403_D608.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/D608.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/del_total_nodes.csv
      - download: DSMflow/data-raw/calsim_2019_BiOp_ITP/EBMUDSIM/CVPIA_SIT_Data_RequestUpdated2022.xlsx
        sheet: Tableau Clean-up
    hec5q: *temperatures_2019
    mapping:
      fallbacks: [gates_from_2019_flows]

models:
  sit: {runs: [winter], iterations: 100}
