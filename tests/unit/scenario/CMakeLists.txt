add_library(sbc_samples STATIC samples.c)
target_compile_definitions(sbc_samples PRIVATE SBC_SAMPLES="${PROJECT_SOURCE_DIR}/pcaps")
target_link_libraries(sbc_samples PUBLIC sbc_judge sbc_scenario)
