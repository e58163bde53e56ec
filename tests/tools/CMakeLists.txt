add_executable(check_pdus check_pdus.c)
target_link_libraries(check_pdus PRIVATE sbc_sbcap)

add_executable(random_pdus random_pdus.c)
target_link_libraries(random_pdus PRIVATE sbc_sbcap_random sbc_s1ap)

find_program(TSHARK tshark)
if(TSHARK)
  add_test(NAME test_oracle
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/test_oracle.py)
  set_tests_properties(test_oracle PROPERTIES ENVIRONMENT RANDOM_PDUS=$<TARGET_FILE:random_pdus>)
else()
  message(STATUS "No tshark: not comparing the codec with Wireshark's")
endif()
