# Writes the files under ROOT/rules to OUTPUT, as the C table that rules/source.h declares.
file(GLOB_RECURSE names RELATIVE ${ROOT} ${ROOT}/rules/*.yaml)
list(SORT names)

set(source "#include \"rules/source.h\"\n\nconst SbcRuleFile sbc_built_in_files[] = {\n")
foreach(name IN LISTS names)
  file(READ ${ROOT}/${name} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND source "    { \"${name}\", \"${escaped}\" },\n")
endforeach()
string(APPEND source "};\nconst size_t sbc_built_in_file_count = G_N_ELEMENTS(sbc_built_in_files);\n")
file(WRITE ${OUTPUT} "${source}")
