# The HTML report's style sheet and script are built in, as C strings.
set(page "#include \"report/html.h\"\n")
set(css_files page.css)
set(js_files page.js manual.js)
foreach(kind css js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${${kind}_files})
  set(text "")
  foreach(name ${${kind}_files})
    file(READ ${name} part) # drops carriage returns, which would change the script's hash
    string(APPEND text "${part}")
  endforeach()
  string(HEX "${text}" bytes)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND page "const char sbc_page_${kind}[] = { ${bytes}0 };\n")
endforeach()
file(GENERATE OUTPUT page.c CONTENT "${page}")

sbc_stage(report
  SOURCES report.c summary.c coverage.c view.c grouping.c provenance.c enbs.c escape.c
          subject.c run_key.c defects.c retests.c case_list.c
          text.c text_report.c text_summary.c messages.c ticker.c
          json.c json_out.c junit.c markdown.c csv.c copy.c
          html_report.c html_parts.c html_front.c html_coverage.c html_run.c html_manual.c
          cap_lines.c ladder.c map.c ${CMAKE_CURRENT_BINARY_DIR}/page.c
  USES sbc_base sbc_sbcap sbc_net sbc_settings sbc_rules sbc_judge)
