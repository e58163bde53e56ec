/* Compiles one named step: which messages it takes, and from whom. */
#include "rules/compiler.h"

#define EVERY_STEP "step", "says", "if"
#define WITH_CHECKS "table", "stimulus", "checks", "note"
#define WITH_MESSAGE WITH_CHECKS, "ies", "missing", "within", "exempt", "tells", "advice"
#define WITH_NODES "about", "after", "mme", "cbc", "from"

/* The key that tells a step's type, and the keys that go with it. */
static const struct {
    const char *key;
    SbcStepType type;
    const char *keys[32];
} forms[] = {
    { "send",
      SBC_STEP_SEND,
      { EVERY_STEP, "send", WITH_MESSAGE, WITH_NODES, "order", "match", "prefer", "one-mme",
        "identical-to", "alert", "shares-start" } },
    { "answers", SBC_STEP_ANSWER, { EVERY_STEP, "answers", WITH_MESSAGE, "late", "some-missing" } },
    { "indicates",
      SBC_STEP_INDICATIONS,
      { EVERY_STEP, "indicates", WITH_MESSAGE, "pick", "shares-start", "some-missing" } },
    { "silence",
      SBC_STEP_SILENCE,
      { EVERY_STEP, "silence", WITH_NODES, "where", "for", "else", "advice" } },
    /* The other forms' keys are here to be suggested for a misspelt one. */
    { NULL,
      SBC_STEP_CHECKS,
      { EVERY_STEP, WITH_CHECKS, "tells", "send", "answers", "indicates", "silence" } },
};

static SbcKind read_kind(SbcCompiler *compiler, const SbcYaml *node)
{
    const char *name = sbc_compile_text(compiler, node);
    SbcKind kind = sbc_kind_named(name);
    if (kind == SBC_UNKNOWN_MESSAGE) {
        SbcNearest nearest = sbc_nearest_to(name);
        for (SbcKind other = 0; other < SBC_UNKNOWN_MESSAGE; other++)
            sbc_nearest_offer(&nearest, sbc_message_spec(other)->name);
        sbc_compile_unknown(compiler, node, "message", &nearest);
    }
    return kind;
}

/* An earlier step with one message, which may have to be a request. */
static int read_step(SbcCompiler *compiler, const SbcYaml *node, bool request)
{
    if (!node)
        return SBC_NO_STEP;
    int index = sbc_compile_step_index(compiler, node, sbc_compile_text(compiler, node));
    if (index == SBC_NO_STEP)
        return index;
    const SbcStepName *step = &compiler->names[index];
    bool is_request = step->kinds & (1U << SBC_START_REQUEST | 1U << SBC_STOP_REQUEST);
    if (!step->kinds || step->type == SBC_STEP_SILENCE || (request && !is_request))
        sbc_compile_fail(compiler, node, "step \"%s\" has no %s", step->name,
                         request ? "start or stop request" : "message");
    return index;
}

static void read_reply(SbcCompiler *compiler, const SbcYaml *node, const SbcYaml *link,
                       SbcStep *step)
{
    static const char *const picks[] = { "all", "one", NULL };
    step->link = read_step(compiler, link, true);
    bool start =
        step->link != SBC_NO_STEP && compiler->names[step->link].kinds == 1U << SBC_START_REQUEST;
    if (step->type == SBC_STEP_ANSWER)
        step->kind = start ? SBC_START_RESPONSE : SBC_STOP_RESPONSE;
    else
        step->kind = start ? SBC_START_INDICATION : SBC_STOP_INDICATION;
    step->kinds = 1U << step->kind;
    step->sender = SBC_MME;
    step->may_be_late = sbc_compile_flag(compiler, sbc_yaml_get(node, "late"));
    if (sbc_compile_choice(compiler, sbc_yaml_get(node, "pick"), picks, 0))
        step->type = SBC_STEP_ONE_INDICATION;
}

/* The messages and nodes of a send or a silence. */
static void read_messages(SbcCompiler *compiler, const SbcYaml *node, const SbcYaml *names,
                          SbcStep *step)
{
    static const char *const parties[] = { "", "CBC", "MME", NULL };
    static const char *const nodes[] = { "same", "other", "any", NULL };
    static const char *const orders[] = { "after", "any", NULL };
    step->link = read_step(compiler, sbc_yaml_get(node, "about"), true);
    step->after = read_step(compiler, sbc_yaml_get(node, "after"), false);
    step->mme = sbc_compile_choice(compiler, sbc_yaml_get(node, "mme"), nodes, SBC_NODE_SAME);
    step->cbc = sbc_compile_choice(compiler, sbc_yaml_get(node, "cbc"), nodes, SBC_NODE_SAME);
    step->any_order = sbc_compile_choice(compiler, sbc_yaml_get(node, "order"), orders, 0);
    step->sender =
        (SbcParty)sbc_compile_choice(compiler, sbc_yaml_get(node, "from"), parties, SBC_NO_PARTY);

    if (step->type == SBC_STEP_SEND && sbc_yaml_count(names) != 1)
        sbc_compile_fail(compiler, names, "a step sends one message; use options for a choice");
    for (size_t i = 0; i < sbc_yaml_count(names); i++) {
        step->kind = read_kind(compiler, sbc_yaml_item(names, i));
        step->kinds |= 1U << step->kind;
        const SbcMessageSpec *spec = sbc_message_spec(step->kind);
        step->sender = (SbcParty)(step->sender ? step->sender : spec->sender);
        if (spec->sender && spec->sender != step->sender)
            sbc_compile_fail(compiler, names, "only the %s sends a %s",
                             sbc_party_name(spec->sender), spec->name);
        if (step->link != SBC_NO_STEP && !sbc_ie_spec(step->kind, SBC_IE_SERIAL_NUMBER))
            sbc_compile_fail(compiler, names, "a %s names no alert, so remove about", spec->name);
        if (step->type == SBC_STEP_SEND && spec->sender == SBC_MME &&
            sbc_ie_spec(step->kind, SBC_IE_SERIAL_NUMBER))
            sbc_compile_fail(compiler, names, "for a %s, write \"%s: STEP\"", spec->name,
                             spec->response ? "answers" : "indicates");
    }
    if (!step->sender)
        sbc_compile_fail(compiler, names,
                         "name the message, and for an Error-Indication its "
                         "sender: \"from: CBC\" or \"from: MME\"");
}

static void declare(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step)
{
    static const char *const reserved[] = { "request",  "alert",   "setting", "iteration",
                                            "protocol", "capture", "manual",  NULL };
    SbcFlowRules *flow = compiler->flow;
    size_t index = 0;
    while (index < flow->step_count && !g_str_equal(compiler->names[index].name, step->name))
        index++;
    if (index == SBC_MOST_STEPS) {
        sbc_compile_fail(compiler, node, "more than the limit of %d steps", SBC_MOST_STEPS);
        return;
    }
    SbcStepName *name = &compiler->names[index];
    if (g_strv_contains(reserved, step->name))
        sbc_compile_fail(compiler, node, "\"%s\" is a reserved word; choose another", step->name);
    else if (index == flow->step_count)
        flow->step_count++;
    else if (name->visible || name->kinds != step->kinds || name->type != step->type)
        sbc_compile_fail(compiler, node, "there is already a step \"%s\"; choose another name",
                         step->name);
    *name = (SbcStepName){ step->name, step->type, step->kinds, true };
    step->index = (int)index;
}

static void read_presence(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step)
{
    static const char *const missing[] = { "fail",      "warn", "stimulus", "inconclusive",
                                           "unchecked", "pass", NULL };
    static const char *const broken[] = { "fail", "warn", "stimulus", NULL };
    bool silence = step->type == SBC_STEP_SILENCE;
    SbcLabel label = {
        .id = silence ? "silence" : "missing",
        .says = step->says,
        .advice = sbc_compile_text(compiler, sbc_yaml_get(node, "advice")),
        .otherwise = sbc_compile_choice(
            compiler, sbc_yaml_get(node, silence ? "else" : "missing"), silence ? broken : missing,
            step->type == SBC_STEP_SEND ? SBC_ELSE_STIMULUS : SBC_ELSE_FAIL),
    };
    step->presence = sbc_compile_label(compiler, node, label);
    step->some_missing =
        sbc_compile_choice(compiler, sbc_yaml_get(node, "some-missing"), missing,
                           label.otherwise == SBC_ELSE_STIMULUS ? SBC_ELSE_FAIL : label.otherwise);

    const SbcYaml *wait = sbc_yaml_get(node, silence ? "for" : "within");
    step->for_ever = silence && wait && g_str_equal(sbc_compile_text(compiler, wait), "ever");
    if (!step->for_ever)
        step->wait = sbc_compile_node_expr(compiler, wait, SBC_TYPE_NUMBER);
}

static void read_tells(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step)
{
    const SbcFlowRules *flow = compiler->flow;
    for (size_t i = 0; sbc_compile_map(compiler, node, NULL) && i < node->count; i++) {
        const SbcColumn *column = sbc_flow_column(flow, node->keys[i]->text);
        if (column) {
            size_t index = (size_t)(column - flow->columns);
            step->tells[index] = sbc_compile_node_expr(compiler, node->items[i], SBC_TYPE_NUMBERS);
            compiler->told |= 1U << index;
        } else if (flow->column_count) {
            SbcNearest nearest = sbc_nearest_to(node->keys[i]->text);
            for (size_t c = 0; c < flow->column_count; c++)
                sbc_nearest_offer(&nearest, flow->columns[c].name);
            sbc_compile_unknown(compiler, node->keys[i], "column of this case's iterations",
                                &nearest);
        }
    }
}

static void read_demands(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step)
{
    const SbcYaml *one_mme = sbc_yaml_get(node, "one-mme");
    if (sbc_compile_flag(compiler, one_mme)) {
        if (step->kind != SBC_START_REQUEST && step->kind != SBC_STOP_REQUEST)
            sbc_compile_fail(compiler, one_mme, "one-mme is for a start or stop request");
        step->one_mme = sbc_compile_label(
            compiler, one_mme,
            (SbcLabel){ .id = "one-mme", .says = "The request goes to no second MME" });
    }

    const SbcYaml *identical = sbc_yaml_get(node, "identical-to");
    step->identical_to = read_step(compiler, identical, false);
    if (step->identical_to != SBC_NO_STEP) {
        const SbcStepName *other = &compiler->names[step->identical_to];
        if (other->kinds != step->kinds || step->identical_to == step->index)
            sbc_compile_fail(compiler, identical, "name an earlier step with the same message");
        const char *says = sbc_arena_printf(compiler->arena,
                                            "Every IE is the same as in the %s step", other->name);
        step->identical =
            sbc_compile_label(compiler, identical, (SbcLabel){ .id = "identical", .says = says });
    }

    const SbcYaml *note = sbc_yaml_get(node, "note");
    if (note) {
        SbcLabel label = { "note", sbc_compile_text(compiler, note), .otherwise = SBC_ELSE_NOTE };
        step->note = sbc_compile_label(compiler, note, label);
    }

    step->alert = sbc_compile_number(compiler, sbc_yaml_get(node, "alert"), 1, SBC_MOST_STEPS) - 1;
    compiler->flow->alert_count = MAX(compiler->flow->alert_count, step->alert + 1);
    step->shares_start = sbc_compile_flag(compiler, sbc_yaml_get(node, "shares-start"));
    step->prefer = sbc_compile_node_expr(compiler, sbc_yaml_get(node, "prefer"), SBC_TYPE_TRUTH);
    step->exempt = sbc_compile_node_expr(compiler, sbc_yaml_get(node, "exempt"), SBC_TYPE_NUMBERS);
    read_tells(compiler, sbc_yaml_get(node, "tells"), step);
    sbc_compile_tables(compiler, node, step);
}

static const char *default_sentence(SbcCompiler *compiler, const SbcStep *step)
{
    if (step->type == SBC_STEP_CHECKS)
        return "Conditions on the earlier steps hold";
    return sbc_arena_printf(compiler->arena, "The %s sends %s %s", sbc_party_name(step->sender),
                            step->type == SBC_STEP_SILENCE ? "no" : "the",
                            sbc_message_spec(step->kind)->name);
}

bool sbc_compile_step(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step)
{
    size_t form = 0;
    while (forms[form].key && !sbc_yaml_get(node, forms[form].key))
        form++;
    *step = (SbcStep){ .type = forms[form].type, .kind = SBC_UNKNOWN_MESSAGE };
    step->link = step->after = step->index = SBC_NO_STEP;
    compiler->step = step;
    if (!sbc_compile_map(compiler, node, forms[form].keys) ||
        !sbc_compile_guard(compiler, sbc_yaml_get(node, "if"), &step->guard))
        return false;

    const SbcYaml *name = sbc_compile_need(compiler, node, "step");
    step->name = sbc_compile_name(compiler, name);
    if (step->type == SBC_STEP_ANSWER || step->type == SBC_STEP_INDICATIONS)
        read_reply(compiler, node, sbc_yaml_get(node, forms[form].key), step);
    else if (step->type != SBC_STEP_CHECKS)
        read_messages(compiler, node, sbc_yaml_get(node, forms[form].key), step);
    if (!compiler->error)
        declare(compiler, name, step);
    if (compiler->error)
        return false;

    step->says = sbc_compile_text(compiler, sbc_yaml_get(node, "says"));
    step->says = step->says ? step->says : default_sentence(compiler, step);
    if (step->type != SBC_STEP_CHECKS)
        read_presence(compiler, node, step);
    if (step->type == SBC_STEP_SILENCE)
        step->where = sbc_compile_node_expr(compiler, sbc_yaml_get(node, "where"), SBC_TYPE_TRUTH);
    else
        read_demands(compiler, node, step);

    if (step->type == SBC_STEP_CHECKS && !step->checks.count && !step->stimulus.count &&
        !step->note.id)
        sbc_compile_fail(compiler, node,
                         "step \"%s\" checks nothing; give it send, answers, indicates, silence or "
                         "checks",
                         step->name);
    return !compiler->error;
}
