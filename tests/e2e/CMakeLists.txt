# Each test_*.py is a test. The system's Python comes first: it has the distribution's modules.
find_program(SBCHECK_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
if(NOT SBCHECK_PYTHON)
  set(SBCHECK_PYTHON ${Python3_EXECUTABLE})
endif()

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(module ${script} NAME_WE)
  string(REPLACE "test_" "e2e_" name ${module})
  add_test(NAME ${name} COMMAND ${SBCHECK_PYTHON} -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT SBCHECK_BUILD=${PROJECT_BINARY_DIR})
endforeach()
