option(SBCHECK_PLUGIN "Build the Wireshark plugin, if Wireshark's headers are found" ON)
if(NOT SBCHECK_PLUGIN)
  return()
endif()

set(sources comments.c config.c feed.c fields.c findings.c frame.c gui.c marks.c meanings.c menu.c
            plugin.c rows.c run.c s1ap.c session.c summary.c values.c)

# A cross build has no Wireshark to link with. It compiles the sources, against the host's headers.
if(CMAKE_CROSSCOMPILING AND SBCHECK_WIRESHARK_HEADERS)
  add_library(sbcheck_plugin_objects OBJECT ${sources})
  target_include_directories(sbcheck_plugin_objects SYSTEM PRIVATE ${SBCHECK_WIRESHARK_HEADERS})
  target_link_libraries(sbcheck_plugin_objects PRIVATE sbc_campaign)
  return()
endif()

pkg_check_modules(WIRESHARK IMPORTED_TARGET wireshark>=4.0)
find_library(WIRETAP_LIBRARY wiretap HINTS ${WIRESHARK_LIBDIR}) # pkg-config leaves it out
if(NOT WIRESHARK_FOUND OR NOT WIRETAP_LIBRARY)
  message(STATUS "Without the headers of Wireshark 4.0 or later: not building the plugin")
  return()
endif()

add_library(sbcheck_plugin MODULE ${sources})
set_target_properties(sbcheck_plugin PROPERTIES PREFIX "" OUTPUT_NAME sbcheck
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sbcheck_plugin PRIVATE sbc_campaign sbc_judge sbc_report PkgConfig::WIRESHARK
                      ${WIRETAP_LIBRARY})

# A plugin loads only in the MAJOR.MINOR that it was built for. WIRESHARK_PLUGIN_DIR can name
# plugins/ in the build folder.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" release ${WIRESHARK_VERSION})
set(staged ${PROJECT_BINARY_DIR}/plugins/${release}/epan)
add_custom_command(TARGET sbcheck_plugin POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E make_directory ${staged}
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:sbcheck_plugin> ${staged})

# Wireshark looks under its own prefix, whatever ours is.
pkg_get_variable(plugin_dir wireshark plugindir)
set(SBCHECK_PLUGIN_DIR "" CACHE STRING "Where to install the plugin; if empty, Wireshark's folder")
set(SBCHECK_PROFILES_DIR "" CACHE STRING "Likewise for the Wireshark configuration profile")
if(NOT SBCHECK_PLUGIN_DIR)
  set(SBCHECK_PLUGIN_DIR ${plugin_dir}/epan)
endif()
if(NOT SBCHECK_PROFILES_DIR)
  set(SBCHECK_PROFILES_DIR ${WIRESHARK_PREFIX}/share/wireshark/profiles)
endif()
install(TARGETS sbcheck_plugin LIBRARY DESTINATION ${SBCHECK_PLUGIN_DIR} COMPONENT plugin)
install(DIRECTORY profile/ DESTINATION ${SBCHECK_PROFILES_DIR}/sbcheck COMPONENT plugin)
