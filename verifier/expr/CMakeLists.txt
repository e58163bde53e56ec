sbc_stage(expr SOURCES eval.c operands.c phrase.c scene.c settings.c USES sbc_rules sbc_trace m)
