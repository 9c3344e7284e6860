# `.ci/site` builds this. Pages keep their paths in the repository: see hooks.py.
site_name: pswf
docs_dir: assets
site_dir: ../../target/site
use_directory_urls: false
hooks: [hooks.py]
watch: [.., ../../README.md, ../../crates/pswf-py/python]

# A broken link or anchor fails the build, and so does a page of the manual that is not listed here.
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
not_in_nav: |
  /*
  !/docs/
  /docs/*/
  !/docs/appendix/

nav:
  - Start: README.md
  - Using it:
      - docs/integrate.md
      - docs/infinite.md
      - docs/many.md
      - docs/choosing.md
      - docs/regions.md
      - docs/interpolation.md
      - docs/windows.md
      - docs/spheroidal.md
      - docs/python.md
      - docs/command.md
      - docs/c.md
      - From other software: docs/other-software.md
  - What to expect:
      - docs/accuracy.md
      - docs/error-model.md
      - docs/performance.md
      - docs/platforms.md
  - How it works:
      - docs/methods.md
      - docs/christoffel.md
      - docs/paper.md
      - Experiments: docs/experiments/README.md
      - docs/architecture.md
      - docs/contributing.md
  - Appendix:
      - docs/appendix/timings.md
      - docs/appendix/integrator.md
      - docs/appendix/fits.md
      - docs/appendix/spheroidal.md
      - docs/appendix/measured.md
      - docs/appendix/certified.md
      - docs/appendix/pickles.md

theme:
  name: material
  font: false
  icon:
    logo: material/sine-wave
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
extra_css: [style.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The anchors that a repository's host gives.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search:
      separator: '[\s\-,:!=\[\]()"`/]+|\.(?!\d)'
  - mkdocstrings:
      handlers:
        python:
          paths: [../../crates/pswf-py/python]
          options:
            allow_inspection: false
            docstring_section_style: list
            docstring_style: numpy
            docstring_options: { warnings: false }
            extensions: [docstrings.py]
            filters: ["!^_", "^__(call|init)__$"]
            heading_level: 1
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false
