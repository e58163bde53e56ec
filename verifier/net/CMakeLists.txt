sbc_stage(net
  SOURCES address.c associations.c census.c chunks.c clock.c datagrams.c direction.c exported.c
          layers.c net.c nodes.c reassembly.c sctp.c topology_builder.c tsn_tracker.c
  USES sbc_base)
