sbc_stage(settings SOURCES keys.c set.c settings.c show.c value.c USES sbc_base sbc_net sbc_sbcap)
