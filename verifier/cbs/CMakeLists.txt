sbc_stage(cbs
  SOURCES content.c coordinates.c gsm7.c meaning.c pages.c paginate.c scheme.c text.c trigger.c
          why.c
  USES sbc_base)
