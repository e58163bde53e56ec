sbc_stage(cbe
  SOURCES air.c area.c cbe.c content.c demand.c obedience.c routing.c shapes.c timing.c
  USES sbc_expr)
