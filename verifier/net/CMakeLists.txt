sbc_stage(net
  SOURCES address.c associations.c census.c checksum.c chunks.c clock.c datagrams.c delivery.c
          direction.c exported.c history.c layers.c net.c nodes.c reassembly.c sctp.c sorter.c
          topology_builder.c tsn_tracker.c
  USES sbc_base)
if(WIN32)
  target_link_libraries(sbc_net PUBLIC ws2_32)
endif()
