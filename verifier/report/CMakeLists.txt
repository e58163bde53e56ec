# The HTML report's style sheet and script are built in, as C strings.
set(page "#include \"report/html.h\"\n")
foreach(kind css js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.${kind})
  file(READ page.${kind} text) # drops carriage returns, which would change the script's hash
  string(HEX "${text}" bytes)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND page "const char sbc_page_${kind}[] = { ${bytes}0 };\n")
endforeach()
file(GENERATE OUTPUT page.c CONTENT "${page}")

sbc_stage(report
  SOURCES report.c summary.c coverage.c view.c grouping.c provenance.c escape.c
          text.c text_report.c text_summary.c messages.c
          json.c json_out.c junit.c markdown.c csv.c copy.c
          html_report.c html_parts.c html_summary.c html_run.c ladder.c ${CMAKE_CURRENT_BINARY_DIR}/page.c
  USES sbc_base sbc_sbcap sbc_net sbc_settings sbc_rules sbc_judge)
