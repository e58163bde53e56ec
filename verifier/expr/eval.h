/* Evaluates the rules' expressions over a scene. `and` and `or` answer if one side decides them,
 * though the other is unknown. */
#pragma once

#include "expr/answer.h"
#include "expr/scene.h"

SbcAnswer sbc_eval(const SbcScene *scene, const SbcExpr *expr);

/* A check's condition under its guard; SBC_VALUE_ABSENT if the guard is false. */
SbcAnswer sbc_eval_check(const SbcScene *scene, const SbcCheck *check);

/* A step's `within` or `for`, else the timeout. */
SbcTime sbc_eval_wait(const SbcScene *scene, const SbcStep *step);

/* Brings two sets or areas to sets of one kind, but for one that is everywhere. False if they
 * have no kind in common. */
bool sbc_align_places(SbcAnswer *a, SbcAnswer *b);

/* Whether an expression reads a list of places, which over several MMEs is a union. */
bool sbc_reads_places(const SbcExpr *expr);

/* Whether it reads a setting that says what the tester asked for; or that or the iteration. */
bool sbc_reads_setting(const SbcExpr *expr);
bool sbc_reads_description(const SbcExpr *expr);
