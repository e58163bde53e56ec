sbc_stage(cbe
  SOURCES air.c area.c cancel.c cbe.c content.c debt.c demand.c obedience.c routing.c shapes.c timing.c
  USES sbc_expr)
