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
  - Guides:
      - Finding cycles: guide/cycles.md
      - Searching for bounds: guide/searching.md
      - Dividing goods: guide/dividing.md
      - guide/examples.md
  - Reference:
      - reference/graphs.md
      - reference/graph-files.md
      - reference/searches.md
      - reference/search-files.md
      - reference/allocations.md
      - reference/valuation-files.md
      - reference/allocation-files.md
      - rainbow in Python: reference/rainbow.md
      - efx in Python: reference/efx.md
      - The commands: reference/commands.md
      - reference/benchmarks.md
      - reference/glossary.md
  - The mathematics:
      - mathematics/bounds.md
      - mathematics/contraction.md
      - mathematics/asymptotic.md
      - mathematics/counting-paths.md
      - mathematics/fans.md
      - mathematics/search-argument.md
      - mathematics/coq.md
      - mathematics/seven.md
      - mathematics/permutations.md
      - mathematics/frontier.md
      - mathematics/champion-graph.md
      - mathematics/methods.md
  - The project:
      - architecture.md
      - contributing.md
      - Citation: citation.md
      - Licence: licence.md
