title: How salmon runs are estimated
author: The salmonbook maintainers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: warn

parse:
  myst_enable_extensions: [deflist, dollarmath]

html:
  favicon: _static/favicon.svg
  use_multitoc_numbering: false

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
  local_extensions:
    sphinx_site: tools
    sphinx_course: tools
    sphinx_browser: tools
    runtime: tools
    sphinx_lite: tools
  config:
    language: en
    autodoc_typehints: none
    autodoc_member_order: bysource
    default_role: py:obj
    toc_object_entries_show_parents: hide
    napoleon_use_ivar: true
    napoleon_attr_annotations: false
    myst_heading_anchors: 4
    nb_render_markdown_format: myst
    nb_execution_show_tb: true
    # The site shows an explorer's HTML, and so needs no widget scripts from other hosts.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides: [[html, text/html, 5]]
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    html_theme_options:
      # Without this the sidebar toggle is dead and the search box shows twice.
      navbar_persistent: []
      use_download_button: true
      home_page_in_toc: true
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
