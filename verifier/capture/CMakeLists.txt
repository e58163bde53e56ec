option(SBCHECK_WIRETAP "Read compressed and other formats with libwiretap, if it is found" ON)

pkg_check_modules(GMODULE REQUIRED IMPORTED_TARGET gmodule-no-export-2.0)
sbc_stage(capture SOURCES capture.c loader.c magic.c pcap.c pcapng.c sha256.c source.c spool.c
          USES sbc_net PkgConfig::GMODULE)

# It only names the link types that sbcheck cannot read. Without it, they go by their numbers.
pkg_check_modules(PCAP IMPORTED_TARGET libpcap)
if(PCAP_FOUND)
  target_link_libraries(sbc_capture PRIVATE PkgConfig::PCAP)
endif()

if(SBCHECK_WIRETAP)
  find_path(WIRETAP_INCLUDE_DIR wiretap/wtap.h PATH_SUFFIXES wireshark)
  find_path(WIRETAP_VERSION_DIR ws_version.h PATH_SUFFIXES wireshark)
  find_library(WIRETAP_LIBRARY wiretap)
  find_library(WSUTIL_LIBRARY wsutil)
endif()

set(module_dir ${CMAKE_INSTALL_LIBDIR}/sbcheck)
if(SBCHECK_WIRETAP AND WIRETAP_INCLUDE_DIR AND WIRETAP_VERSION_DIR AND WIRETAP_LIBRARY
   AND WSUTIL_LIBRARY)
  add_library(sbc_wiretap MODULE wiretap.c)
  set_target_properties(sbc_wiretap PROPERTIES PREFIX "" OUTPUT_NAME sbcheck-wiretap
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(sbc_wiretap PRIVATE ${PROJECT_SOURCE_DIR}/verifier)
  target_include_directories(sbc_wiretap SYSTEM PRIVATE ${WIRETAP_INCLUDE_DIR}
                             ${WIRETAP_VERSION_DIR})
  target_link_libraries(sbc_wiretap PRIVATE PkgConfig::GLIB ${WIRETAP_LIBRARY} ${WSUTIL_LIBRARY})
  add_dependencies(sbc_capture sbc_wiretap)
  install(TARGETS sbc_wiretap LIBRARY DESTINATION ${module_dir})
else()
  message(STATUS "Without libwiretap: sbcheck will read only pcap and pcapng")
endif()

# Relative, so that an installed tree can be moved.
file(RELATIVE_PATH modules_from_program ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_LIBDIR}/sbcheck)
target_compile_definitions(sbc_capture PRIVATE
  SBC_HAVE_LIBPCAP=$<BOOL:${PCAP_FOUND}>
  SBC_HAVE_WIRETAP=$<TARGET_EXISTS:sbc_wiretap>
  SBC_WIRETAP_MODULE="sbcheck-wiretap${CMAKE_SHARED_MODULE_SUFFIX}"
  SBC_MODULES_FROM_PROGRAM="${modules_from_program}")

pkg_check_modules(NETTLE IMPORTED_TARGET nettle>=3.4 nettle<4)
target_compile_definitions(sbc_capture PRIVATE SBC_HAVE_NETTLE=$<TARGET_EXISTS:PkgConfig::NETTLE>)
target_link_libraries(sbc_capture PRIVATE $<TARGET_NAME_IF_EXISTS:PkgConfig::NETTLE>)
