add_library(sbc_net_wire STATIC forms.c wire.c)
target_include_directories(sbc_net_wire PUBLIC ${PROJECT_SOURCE_DIR}/tests/unit)
target_link_libraries(sbc_net_wire PUBLIC sbc_net)

add_library(sbc_net_bench STATIC bench.c story.c)
target_link_libraries(sbc_net_bench PUBLIC sbc_net_wire PkgConfig::CMOCKA)
