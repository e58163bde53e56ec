pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)

sbc_stage(campaign
  SOURCES cap.c catalogue.c cell_columns.c choice.c follower.c job.c list.c loose_yaml.c manual.c
          markers.c names.c network_table.c part.c plan.c profile.c rank.c reading.c results.c
          results_table.c table.c types.c when.c
  USES sbc_cap sbc_report sbc_settings PkgConfig::YAML)
