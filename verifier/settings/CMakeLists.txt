sbc_stage(settings SOURCES keys.c marker.c settings.c show.c types.c value.c
  USES sbc_base sbc_cap sbc_net sbc_sbcap)
