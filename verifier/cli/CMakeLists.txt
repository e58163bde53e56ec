sbc_stage(cli
  SOURCES agenda.c batch.c cases.c fatal.c files.c habits.c load.c options.c output.c pipe.c
          proposal.c search.c terminal.c watch.c
  USES sbc_campaign sbc_capture sbc_judge sbc_report)

add_executable(sbcheck main.c)
target_link_libraries(sbcheck PRIVATE sbc_cli)
set_target_properties(sbcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS sbcheck)

if(NOT WIN32)
  configure_file(sbcheck.1.in ${PROJECT_BINARY_DIR}/sbcheck.1 @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/sbcheck.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES sbcheck.bash RENAME sbcheck
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
