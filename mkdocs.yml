# scripts/build_site builds this. Pages that are not in docs/ come from scripts/site_pages.py.
site_name: rainbow-cycles
site_description: Rainbow cycles, the rainbow cycle number R(d), and EFX fair division
strict: true
use_directory_urls: false # so that the site opens from a folder, with no server
hooks: [scripts/site_pages.py]

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy]

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - admonition
  - pymdownx.superfences
  - pymdownx.highlight
  - toc:
      permalink: true
      # The anchors that GitHub makes, so that one link serves both.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: google
            docstring_section_style: list
            merge_init_into_class: true
            separate_signature: true
            show_root_heading: true
            show_source: false
            filters: ["!^_"]

not_in_nav: examples/*

nav:
  - Overview: index.md
  - examples.md
  - glossary.md
  - Cycles:
      - cycles.md
      - graph-formats.md
      - drawing.md
  - The rainbow cycle number:
      - frontier.md
      - searching.md
      - conditions.md
      - search-argument.md
      - classifying.md
      - seven.md
      - coq.md
      - exploring.md
      - fewest-cycles.md
      - fans.md
  - The mathematics:
      - bounds.md
      - contraction.md
      - asymptotic.md
      - earlier-bounds.md
  - Fair division:
      - browser.md
      - allocating.md
      - choosing.md
      - terms.md
      - valuation-formats.md
      - allocation-files.md
      - methods.md
      - champion-graph.md
  - Reference:
      - rainbow in Python: reference/rainbow.md
      - efx in Python: reference/efx.md
      - The commands: reference/commands.md
  - Benchmarks:
      - Method: benchmarks.md
      - Finding cycles: benchmarks-cycles.md
      - Searching: benchmarks-search.md
      - Allocating: benchmarks-allocating.md
      - Reading valuations: benchmarks-reading.md
  - The project:
      - architecture.md
      - contributing.md
      - Citation: citation.md
      - Licence: licence.md
