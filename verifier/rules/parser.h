/* What the parts of the expression parser share. A function that fails sets the compiler's error,
 * and returns NULL or false. `at` points into the text. */
#pragma once

#include "rules/compiler.h"

enum {
    SBC_LONGEST_WORD = 80,
};

typedef struct {
    SbcCompiler *compiler;
    const SbcYaml *node;
    const char *text;
    const char *at;
    unsigned depth;
} SbcParser;

typedef char SbcWord[SBC_LONGEST_WORD + 1];

/* scanner.c */

/* The place of a character: exact where the expression stands in the file as it is. */
SbcYaml sbc_scan_place(const SbcParser *parser, const char *at);
SbcExpr *sbc_scan_fail(SbcParser *parser, const char *at, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
SbcExpr *sbc_scan_unknown(SbcParser *parser, const char *at, const char *what,
                          const SbcNearest *nearest);

/* Steps over spaces, and returns what follows them. */
const char *sbc_scan_space(SbcParser *parser);

/* Takes the symbol if it comes next. If it does not, only sbc_scan_expect() fails. */
bool sbc_scan_take(SbcParser *parser, const char *symbol);
bool sbc_scan_expect(SbcParser *parser, const char *symbol);
bool sbc_scan_word(SbcParser *parser, SbcWord word);

SbcExpr *sbc_new_expr(SbcParser *parser, SbcOp op, SbcExprType type);

/* names.c */

int sbc_resolve_step(SbcParser *parser, const char *at, const char *name);

/* With SBC_THIS_STEP, the name may be a constant's too. */
SbcExpr *sbc_resolve_field(SbcParser *parser, const char *at, int step, const char *name);
SbcExpr *sbc_resolve_setting(SbcParser *parser, const char *at, const char *name);
SbcExpr *sbc_resolve_column(SbcParser *parser, const char *at, const char *name);
