sbc_stage(network SOURCES bands.c globe.c network.c region.c USES sbc_net sbc_sbcap m)
