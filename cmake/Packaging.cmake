# What is installed beside the binaries, and the package that CPack makes of it all: a .deb, or a zip.

# All that is installed, without the tests.
add_custom_target(product)
add_dependencies(product sbcheck sbcheck-scenario)
if(TARGET sbcheck_plugin)
  add_dependencies(product sbcheck_plugin)
endif()

if(WIN32)
  install(DIRECTORY rules pcaps DESTINATION .)
  set(CPACK_GENERATOR ZIP)
  set(CPACK_SYSTEM_NAME windows-x64)
else()
  install(DIRECTORY rules pcaps DESTINATION ${CMAKE_INSTALL_DATADIR}/sbcheck)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/CompressManual.cmake)
endif()
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CHANGELOG.md LICENSE TYPE DOC)

set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_CONTACT "The sbcheck project")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS # whatever the builder's umask
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "sbcheck reads a capture of the link between a Cell Broadcast Centre and its\n"
    "MMEs (3GPP TS 29.168), and says whether it passes a test case of a public\n"
    "warning system, and if not, which frame and IE are at fault.")
string(JOIN "" CPACK_DEBIAN_PACKAGE_DESCRIPTION ${CPACK_DEBIAN_PACKAGE_DESCRIPTION})

# The plugin loads only in the MAJOR.MINOR that it was built for. Depending on that libwireshark is
# not enough, since an old library can stay installed beside a newer Wireshark.
if(TARGET sbcheck_plugin)
  string(REGEX MATCH "^([0-9]+)\\.([0-9]+)" release ${WIRESHARK_VERSION})
  math(EXPR next_minor "${CMAKE_MATCH_2} + 1")
  set(CPACK_DEBIAN_PACKAGE_BREAKS
      "wireshark-common (<< ${release}), wireshark-common (>= ${CMAKE_MATCH_1}.${next_minor})")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "wireshark | tshark")
endif()

include(CPack)
