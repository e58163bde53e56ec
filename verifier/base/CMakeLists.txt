sbc_stage(base SOURCES arena.c encoding.c error.c file_set.c folder.c path.c pool.c system_posix.c
          system_windows.c text.c)
target_compile_definitions(sbc_base PUBLIC SBC_VERSION="${PROJECT_VERSION}")
