pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)

file(GLOB_RECURSE rule_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rules/*.yaml)
add_custom_command(
  OUTPUT built_in.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=built_in.c
          -P ${PROJECT_SOURCE_DIR}/cmake/EmbedRules.cmake
  DEPENDS ${rule_files} ${PROJECT_SOURCE_DIR}/cmake/EmbedRules.cmake
  COMMENT "Embedding the rules")

sbc_stage(rules
  SOURCES built_in.c case.c explain.c find.c folder.c iterations.c names.c nodes.c notation.c
          parser.c rules.c scanner.c spelling.c step.c tables.c vocabulary.c yaml.c
  USES sbc_base sbc_sbcap PkgConfig::YAML m)
