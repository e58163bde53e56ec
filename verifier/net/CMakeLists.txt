sbc_stage(net
  SOURCES address.c associations.c census.c chunks.c datagrams.c exported.c half.c layers.c
          ledger.c net.c nodes.c reassembly.c sctp.c steady.c surveyor.c
  USES sbc_base)
