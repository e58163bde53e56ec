# Writes the files under ROOT/rules to OUTPUT, as the C table that rules/source.h declares.
file(GLOB_RECURSE names RELATIVE ${ROOT} ${ROOT}/rules/*.yaml)
list(SORT names)

set(source "#include \"rules/source.h\"\n\nstatic const SbcRuleFile files[] = {\n")
foreach(name IN LISTS names)
  file(READ ${ROOT}/${name} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND source "    { \"${name}\", \"${escaped}\" },\n")
endforeach()
string(APPEND source "};\nconst SbcRuleFiles sbc_built_in_files = { files, G_N_ELEMENTS(files) };\n")
file(WRITE ${OUTPUT} "${source}")
