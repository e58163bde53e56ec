sbc_stage(scenario
  SOURCES defaults.c enbs.c frames.c lines.c packets.c parse.c repeat.c s1ap.c scenario.c values.c words.c
  USES sbc_s1ap sbc_base sbc_net sbc_sbcap)

add_executable(sbcheck-scenario main.c)
target_link_libraries(sbcheck-scenario PRIVATE sbc_scenario)
set_target_properties(sbcheck-scenario PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS sbcheck-scenario)
