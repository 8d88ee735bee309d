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
  - Tutorials:
      - tutorial.md
      - tutorial-opensees.md
      - tutorial-commercial.md
  - How to model a frame:
      - etabs.md
      - sap2000.md
      - drawings.md
      - opensees-scripts.md
      - buildings.md
      - yielding.md
      - concrete.md
      - commercial-hinges.md
      - isolation.md
      - links.md
  - How to design dampers:
      - hazard.md
      - layouts.md
      - chevrons.md
      - viewer.md
      - dampers.md
      - existing-buildings.md
      - existing-europe.md
      - report.md
      - histories.md
      - ida.md
      - tuning.md
      - alternatives.md
      - schedule.md
      - upgrading.md
  - How to work with other programs:
      - compare.md
      - hand-back.md
      - opensees-export.md
  - Reference:
      - glossary.md
      - commands.md
      - project.md
      - tables.md
      - results.md
      - verdict.md
      - codes.md
      - seismic-cases.md
      - api.md
      - reference.md
  - Method and validation:
      - scope.md
      - method.md
      - yielding-method.md
      - validation.md
      - public-files.md
      - performance.md
  - For developers:
      - development.md
