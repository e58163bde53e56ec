# Builds PCRE2, Expat and LibYAML from the folder SOURCES. Their own builds spend longer on probing
# the system than on compiling, and the system is known.
cmake_minimum_required(VERSION 3.18)
project(libraries LANGUAGES C)

set(root ${PROJECT_BINARY_DIR})

# describe(NAME VERSION LIBS CFLAGS) tells pkg-config of a library.
function(describe name version libs cflags)
  file(WRITE ${root}/${name}.pc "Name: ${name}\nDescription:\nVersion: ${version}\n"
                                "Libs: -L${root} ${libs}\nCflags: ${cflags}\n")
endfunction()

# version_of(PACKAGE) sets `version` to that of the upstream release.
function(version_of package)
  file(STRINGS ${SOURCES}/${package}/debian/changelog heading LIMIT_COUNT 1)
  string(REGEX MATCH "\\(([0-9.]+)" _ "${heading}")
  set(version ${CMAKE_MATCH_1} PARENT_SCOPE)
endfunction()

set(from ${SOURCES}/pcre2/src)
configure_file(${from}/config.h.generic pcre2/config.h COPYONLY)
configure_file(${from}/pcre2.h.generic include/pcre2.h COPYONLY)
configure_file(${from}/pcre2_chartables.c.dist pcre2/chartables.c COPYONLY)
file(GLOB files ${from}/pcre2_*.c)
# Programs, and files that others include.
list(FILTER files EXCLUDE REGEX
     "_(dftables|fuzzsupport|jit_test|jit_match|jit_misc|printint|ucptables)\\.c$")
add_library(pcre2-8 STATIC ${files} ${root}/pcre2/chartables.c)
target_include_directories(pcre2-8 PRIVATE ${from} ${root}/pcre2 ${root}/include)
target_compile_definitions(pcre2-8 PRIVATE HAVE_CONFIG_H HAVE_MEMMOVE PCRE2_CODE_UNIT_WIDTH=8
                           PCRE2_STATIC SUPPORT_UNICODE)
version_of(pcre2)
describe(libpcre2-8 ${version} -lpcre2-8 "-I${root}/include -DPCRE2_STATIC")

set(from ${SOURCES}/expat/expat/lib)
file(WRITE ${root}/expat/expat_config.h "")
add_library(expat STATIC ${from}/xmlparse.c ${from}/xmlrole.c ${from}/xmltok.c)
target_include_directories(expat PRIVATE ${root}/expat)
target_compile_definitions(expat PRIVATE BYTEORDER=1234 XML_CONTEXT_BYTES=1024 XML_DTD=1 XML_GE=1
                           XML_NS XML_STATIC)
version_of(expat)
describe(expat ${version} -lexpat "-I${from} -DXML_STATIC")

set(from ${SOURCES}/libyaml)
file(GLOB files ${from}/src/*.c)
add_library(yaml STATIC ${files})
version_of(libyaml)
string(REPLACE . ";" parts ${version})
list(POP_FRONT parts major minor patch)
target_include_directories(yaml PRIVATE ${from}/include)
target_compile_definitions(yaml PRIVATE YAML_DECLARE_STATIC YAML_VERSION_STRING="${version}"
  YAML_VERSION_MAJOR=${major} YAML_VERSION_MINOR=${minor} YAML_VERSION_PATCH=${patch})
describe(yaml-0.1 ${version} -lyaml "-I${from}/include -DYAML_DECLARE_STATIC")

configure_file(libintl.h include/libintl.h COPYONLY)
add_library(intl STATIC libintl.c)
describe(intl 0 -lintl -I${root}/include)

# GLib asks for these two when it is configured. Only GObject and GIO use them, and are not built.
describe(libffi 3.0.0 "" "")
describe(zlib 1.2.0 "" "")
