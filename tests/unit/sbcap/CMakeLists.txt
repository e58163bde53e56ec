add_library(sbc_sbcap_random STATIC random.c)
target_include_directories(sbc_sbcap_random PUBLIC ${PROJECT_SOURCE_DIR}/tests/unit)
target_link_libraries(sbc_sbcap_random PUBLIC sbc_sbcap)

add_library(sbc_sbcap_support STATIC support.c)
target_link_libraries(sbc_sbcap_support PUBLIC sbc_sbcap_random PkgConfig::CMOCKA)
