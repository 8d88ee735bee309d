site_name: fivestep
site_description: Design and verification of fluid viscous dampers in buildings
use_directory_urls: false # so that the site opens from a folder, with no server
theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 2
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            preload_modules: [builders, fivestep_core, interop, verification]
            members_order: alphabetical
            merge_init_into_class: true
            show_bases: false
            show_root_toc_entry: false
            show_signature_annotations: true
            show_source: false
            inherited_members: [tables]
nav:
  - index.md
  - Learn:
      - tutorial.md
      - report.md
      - glossary.md
  - Design:
      - commands.md
      - project.md
      - layouts.md
      - chevrons.md
      - verdict.md
      - hazard.md
      - histories.md
      - codes.md
      - existing-buildings.md
      - existing-europe.md
      - schedule.md
      - dampers.md
      - isolation.md
      - tuning.md
      - alternatives.md
      - buildings.md
      - yielding.md
      - links.md
      - concrete.md
      - ida.md
      - viewer.md
  - Files:
      - tables.md
      - drawings.md
      - sap2000.md
      - etabs.md
      - compare.md
      - seismic-cases.md
      - hand-back.md
      - commercial-hinges.md
      - opensees-scripts.md
      - opensees-export.md
  - Python:
      - api.md
      - reference.md
  - Evidence:
      - method.md
      - validation.md
      - public-files.md
      - performance.md
  - development.md
