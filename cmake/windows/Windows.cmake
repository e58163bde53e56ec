# What differs on Windows: the programs need no DLL but the system's, and the zip is one flat folder.

add_compile_definitions(__USE_MINGW_ANSI_STDIO=1 _FILE_OFFSET_BITS=64)
add_link_options(-static -Wl,--stack,8388608) # as deep a stack as on Linux
set(PKG_CONFIG_ARGN --static)

set(CMAKE_INSTALL_BINDIR .)
set(CMAKE_INSTALL_DOCDIR .)

# SBCHECK_LIBRARIES is the folder that libraries/build has made.
if(SBCHECK_LIBRARIES)
  list(APPEND CMAKE_FIND_ROOT_PATH ${SBCHECK_LIBRARIES})
  link_directories(${SBCHECK_LIBRARIES}/small)
  set(ENV{PKG_CONFIG_LIBDIR} ${SBCHECK_LIBRARIES}/small:${SBCHECK_LIBRARIES}/glib/meson-uninstalled)
  foreach(package glib2.0 pcre2 expat libyaml)
    install(FILES ${SBCHECK_LIBRARIES}/${package}/debian/copyright DESTINATION licences
            RENAME ${package}.txt)
  endforeach()
  install(FILES ${SBCHECK_LIBRARIES}/versions.txt DESTINATION licences)
  install(FILES ${SBCHECK_LIBRARIES}/glib2.0/LICENSES/LGPL-2.1-or-later.txt DESTINATION licences)
  install(FILES /usr/share/doc/mingw-w64-common/copyright DESTINATION licences RENAME mingw-w64.txt)
endif()
