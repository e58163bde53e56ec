# sbc_fuzz_target(NAME USES ... [SEEDS FOLDER...] [SEEDER PROGRAM] [RUNS N] [OPTIONS ...])
#
# With SBCHECK_FUZZ, builds NAME.c as the libFuzzer target fuzz_NAME, and adds a short seeded run of
# it as a test with the label "fuzz". The run starts from the files in SEEDS, and from those that
# the target SEEDER writes to the folder that it is given, NAME-seeds in the build tree.
# Without it, NAME.c is only compiled, so that it cannot go stale.
function(sbc_fuzz_target name)
  cmake_parse_arguments(ARG "" "SEEDER;RUNS" "USES;SEEDS;OPTIONS" ${ARGN})
  if(NOT SBCHECK_FUZZ)
    add_library(fuzz_${name} OBJECT ${name}.c)
    target_link_libraries(fuzz_${name} PRIVATE ${ARG_USES})
    return()
  endif()

  add_executable(fuzz_${name} ${name}.c)
  target_link_libraries(fuzz_${name} PRIVATE ${ARG_USES})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  if(ARG_SEEDER)
    set(seeds ${CMAKE_CURRENT_BINARY_DIR}/${name}-seeds)
    add_custom_command(TARGET fuzz_${name} POST_BUILD
                       COMMAND ${CMAKE_COMMAND} -E make_directory ${seeds}
                       COMMAND ${ARG_SEEDER} ${seeds})
    add_dependencies(fuzz_${name} ${ARG_SEEDER})
    list(APPEND ARG_SEEDS ${seeds})
  endif()
  if(NOT ARG_RUNS)
    set(ARG_RUNS 20000)
  endif()

  # libFuzzer adds what it finds to the first folder, so each run gets an empty one.
  set(found ${CMAKE_CURRENT_BINARY_DIR}/${name}-found)
  add_test(NAME fuzz_${name}
           COMMAND sh -c "rm -rf \"$0\" && mkdir \"$0\" && exec \"$@\"" ${found}
                   $<TARGET_FILE:fuzz_${name}> -seed=1 -runs=${ARG_RUNS} ${ARG_OPTIONS} ${found}
                   ${ARG_SEEDS})
  set_tests_properties(fuzz_${name} PROPERTIES LABELS fuzz ENVIRONMENT G_SLICE=always-malloc)
endfunction()

add_executable(frames_seeder frames_seeder.c)
target_link_libraries(frames_seeder PRIVATE sbc_net_wire)
sbc_fuzz_target(frames USES sbc_net SEEDER frames_seeder)

add_executable(pdu_seeder pdu_seeder.c)
target_link_libraries(pdu_seeder PRIVATE sbc_sbcap_random sbc_s1ap)
sbc_fuzz_target(pdu USES sbc_sbcap SEEDER pdu_seeder)
sbc_fuzz_target(s1ap USES sbc_s1ap SEEDER pdu_seeder)

sbc_fuzz_target(rules USES sbc_report sbc_scenario SEEDS ${CMAKE_CURRENT_SOURCE_DIR}/rule-seeds
                OPTIONS -dict=${CMAKE_CURRENT_SOURCE_DIR}/rules.dict)

# The captures beside the scenarios are no valid input, and are dropped at once.
sbc_fuzz_target(flows USES sbc_judge sbc_scenario SEEDS ${PROJECT_SOURCE_DIR}/pcaps RUNS 2000
                OPTIONS -max_len=2000)

sbc_fuzz_target(cap USES sbc_cap SEEDS ${CMAKE_CURRENT_SOURCE_DIR}/cap-seeds)
sbc_fuzz_target(cells USES sbc_campaign SEEDS ${CMAKE_CURRENT_SOURCE_DIR}/cell-seeds)
