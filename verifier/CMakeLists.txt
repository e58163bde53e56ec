# sbc_stage(NAME SOURCES ... USES ...) makes the static library sbc_NAME. Headers are included by
# their path from this folder.
function(sbc_stage name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  add_library(sbc_${name} STATIC ${ARG_SOURCES})
  target_include_directories(sbc_${name} PUBLIC ${PROJECT_SOURCE_DIR}/verifier)
  target_link_libraries(sbc_${name} PUBLIC PkgConfig::GLIB ${ARG_USES})
endfunction()

# A stage uses only those above it.
add_subdirectory(base)
add_subdirectory(per)
add_subdirectory(cbs)
add_subdirectory(sbcap)
add_subdirectory(s1ap)
add_subdirectory(net)
add_subdirectory(capture)
add_subdirectory(settings)
add_subdirectory(rules)
add_subdirectory(judge)
add_subdirectory(report)
add_subdirectory(campaign)
add_subdirectory(cli)
add_subdirectory(scenario)
