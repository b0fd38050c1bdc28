site_name: Halieut
theme:
  name: readthedocs
  highlightjs: false # it would be fetched from the internet
use_directory_urls: false # so that the built pages open from a disk
validation:
  omitted_files: warn
  anchors: warn
nav:
  - Start here: index.md
  - Pour commencer: commencer.md
  - Which model?: which-model.md
  - Tasks:
      - scenarios.md
      - workbooks.md
      - results.md
      - app.md
      - assessment.md
      - state-space.md
      - calibration.md
      - studies.md
      - harvest-rules.md
      - python.md
      - tables.md
  - Models:
      - models/cohort.md
      - models/surplus.md
      - models/mobility.md
      - models/multifleet.md
      - models/floodplain.md
  - Reference:
      - reference/scenario.md
      - reference/cohort.md
      - reference/surplus.md
      - reference/mobility.md
      - reference/multifleet.md
      - reference/floodplain.md
  - performance.md
  - architecture.md
