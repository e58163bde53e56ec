# sbc_unit_test(NAME [SOURCES ...] USES ...) builds NAME.c as a cmocka test.
function(sbc_unit_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  string(REPLACE "/" "_" target "test_${name}")
  add_executable(${target} ${name}.c ${ARG_SOURCES})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests/unit)
  target_link_libraries(${target} PRIVATE PkgConfig::CMOCKA ${ARG_USES})
  add_test(NAME ${target} COMMAND ${target})
endfunction()

sbc_unit_test(base USES sbc_base)
sbc_unit_test(report/escape USES sbc_report)
