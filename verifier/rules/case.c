/* Compiles a case: writes its templates out, and checks that the whole makes sense. */
#include "rules/compiler.h"

#include <string.h>

static void add_flow(SbcCompiler *compiler, const SbcYaml *flow, GArray *steps);

static void read_broadcast(SbcCompiler *compiler, const SbcYaml *node, SbcManualCheck *check)
{
    static const char *const keys[] = { "says", "broadcast", "except", "if", "else", NULL };
    static const char *const states[] = { "", "on", "off", "ended", NULL };
    static const char *const results[] = { "fail", "manual", NULL };
    sbc_compile_map(compiler, node, keys);
    check->broadcast =
        sbc_compile_choice(compiler, sbc_compile_need(compiler, node, "broadcast"), states, 0);
    check->stays_manual = sbc_compile_choice(compiler, sbc_yaml_get(node, "else"), results, 0);
    /* It has no message of its own, so each field must name its step. */
    compiler->step = &(SbcStep){ .type = SBC_STEP_CHECKS, .name = "manual", .link = SBC_NO_STEP };
    check->except = sbc_compile_node_expr(compiler, sbc_yaml_get(node, "except"), SBC_TYPE_PLACES);
    if (!sbc_compile_guard(compiler, sbc_yaml_get(node, "if"), &check->guard))
        check->broadcast = SBC_BROADCAST_UNSAID;
    compiler->step = NULL;
}

/* `node` is a sentence, or a map that also says what the eNBs' answers decide. */
static void add_manual_check(SbcCompiler *compiler, const SbcYaml *name, const SbcYaml *node)
{
    bool is_map = node->type == SBC_YAML_MAP;
    SbcManualCheck check = { .label = {
                                 .id = sbc_arena_printf(compiler->arena, "manual.%s",
                                                        sbc_compile_name(compiler, name)),
                                 .says = sbc_compile_text(
                                     compiler,
                                     is_map ? sbc_compile_need(compiler, node, "says") : node),
                                 .source = sbc_arena_printf(compiler->arena, "%s:%u", node->file,
                                                            node->line),
                                 .otherwise = SBC_ELSE_PASS,
                             } };
    if (is_map)
        read_broadcast(compiler, node, &check);
    for (size_t i = 0; i < compiler->manual->len; i++) {
        if (g_str_equal(g_array_index(compiler->manual, SbcManualCheck, i).label.id,
                        check.label.id))
            return;
    }
    if (sbc_compile_spend(compiler, name, compiler->manual->len))
        g_array_append_val(compiler->manual, check);
}

/* Adds what a case and a template both have: flow, manual checks and remarks. */
static void add_body(SbcCompiler *compiler, const SbcYaml *node, GArray *steps)
{
    add_flow(compiler, sbc_compile_need(compiler, node, "flow"), steps);

    const SbcYaml *manual = sbc_yaml_get(node, "manual");
    for (size_t i = 0; i < sbc_yaml_count(manual) && !compiler->error; i++) {
        const SbcYaml *item = sbc_yaml_item(manual, i);
        for (size_t k = 0; item->type == SBC_YAML_MAP && k < item->count; k++)
            add_manual_check(compiler, item->keys[k], item->items[k]);
        SbcDefinition *shared =
            item->type == SBC_YAML_MAP ? NULL : sbc_compile_open(compiler, SBC_MANUAL_CHECKS, item);
        if (shared) {
            add_manual_check(compiler, shared->key, shared->node);
            sbc_compile_close(compiler, shared);
        }
    }

    const SbcYaml *remarks = sbc_yaml_get(node, "remarks");
    for (size_t i = 0; i < sbc_yaml_count(remarks) && !compiler->error; i++)
        g_ptr_array_add(compiler->remarks,
                        (char *)sbc_compile_text(compiler, sbc_yaml_item(remarks, i)));
}

/* The values of a template's parameters, worked out in the caller's scope. */
static SbcScope bind_parameters(SbcCompiler *compiler, const SbcYaml *use, const SbcYaml *takes)
{
    size_t count = sbc_compile_map(compiler, takes, NULL) ? takes->count : 0;
    const char **names = sbc_arena_array(compiler->arena, const char *, count + 1);
    const char **values = sbc_arena_array(compiler->arena, const char *, count);
    const SbcYaml *with = sbc_yaml_get(use, "with");
    for (size_t i = 0; i < count && sbc_compile_spend(compiler, use, count); i++) {
        names[i] = takes->keys[i]->text;
        const SbcYaml *given = sbc_yaml_get(with, names[i]);
        if (!given && takes->items[i]->type == SBC_YAML_NULL)
            sbc_compile_fail(compiler, use, "the template needs \"with: {%s: ...}\"", names[i]);
        values[i] = sbc_compile_text(compiler, given ? given : takes->items[i]);
    }
    if (with && !sbc_is_built_in(compiler, with) && !count)
        sbc_compile_fail(compiler, with, "the template takes no parameters; remove with");
    else if (with && !sbc_is_built_in(compiler, with))
        sbc_compile_map(compiler, with, names);
    return (SbcScope){ count ? takes : NULL, values };
}

static void add_template(SbcCompiler *compiler, const SbcYaml *use, GArray *steps)
{
    static const char *const use_keys[] = { "use", "with", "if", NULL };
    static const char *const keys[] = { "flow", "takes", "manual", "remarks", NULL };
    const SbcYaml *guard = sbc_yaml_get(use, "if");
    if (!sbc_compile_map(compiler, use, use_keys) || (guard && !sbc_compile_flag(compiler, guard)))
        return;
    SbcDefinition *template = sbc_compile_open(compiler, SBC_TEMPLATES, sbc_yaml_get(use, "use"));
    if (!template)
        return;
    SbcScope caller = compiler->scope;
    if (sbc_compile_map(compiler, template->node, keys))
        compiler->scope = bind_parameters(compiler, use, sbc_yaml_get(template->node, "takes"));
    if (!compiler->error)
        add_body(compiler, template->node, steps);
    compiler->scope = caller;
    sbc_compile_close(compiler, template);
}

/* A flow whose steps only its own later steps can name. */
static SbcBlock compile_inner_flow(SbcCompiler *compiler, const SbcYaml *flow)
{
    bool visible[SBC_MOST_STEPS];
    for (size_t i = 0; i < SBC_MOST_STEPS; i++)
        visible[i] = i < compiler->flow->step_count && compiler->names[i].visible;
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(SbcStep));
    add_flow(compiler, flow, steps);
    for (size_t i = 0; i < SBC_MOST_STEPS; i++)
        compiler->names[i].visible = visible[i];

    for (size_t i = 0; i < steps->len; i++) {
        if (g_array_index(steps, SbcStep, i).blocks)
            sbc_compile_fail(compiler, flow, "options and each-other-mme do not nest");
    }
    if (flow && steps->len == 0)
        sbc_compile_fail(compiler, flow, "this flow checks nothing; give it a step");
    return (SbcBlock){ .steps = sbc_compile_keep(compiler, steps), .count = steps->len };
}

static bool opens_with_stimulus(const SbcBlock *option)
{
    return option->count && option->steps->type != SBC_STEP_SILENCE &&
           option->steps->presence.otherwise == SBC_ELSE_STIMULUS && !option->steps->guard;
}

static void add_options(SbcCompiler *compiler, const SbcYaml *options, GArray *steps)
{
    static const char *const keys[] = { "title", "flow", NULL };
    size_t count = sbc_yaml_count(options);
    if (count < 2)
        sbc_compile_fail(compiler, options, "give two or more options");
    SbcBlock *blocks = sbc_arena_array(compiler->arena, SbcBlock, count);
    for (size_t i = 0; i < count && sbc_compile_map(compiler, sbc_yaml_item(options, i), keys);
         i++) {
        const SbcYaml *option = sbc_yaml_item(options, i);
        guint presence = compiler->labels->len; /* the first label of the option's first step */
        blocks[i] = compile_inner_flow(compiler, sbc_compile_need(compiler, option, "flow"));
        /* Without its first message a later option is not the one taken: the first option says
         * what is missing. */
        if (i > 0 && !compiler->error && opens_with_stimulus(blocks) &&
            opens_with_stimulus(&blocks[i]))
            g_array_remove_index(compiler->labels, presence);
        blocks[i].title = sbc_compile_text(compiler, sbc_compile_need(compiler, option, "title"));
    }
    SbcStep step = { .type = SBC_STEP_OPTIONS, .blocks = blocks, .block_count = count };
    g_array_append_val(steps, step);
}

static void add_each_other_mme(SbcCompiler *compiler, const SbcYaml *flow, GArray *steps)
{
    SbcBlock *block = sbc_arena_array(compiler->arena, SbcBlock, 1);
    *block = compile_inner_flow(compiler, flow);
    SbcStep step = { .type = SBC_STEP_EACH_OTHER_MME, .blocks = block, .block_count = 1 };
    g_array_append_val(steps, step);
}

static void add_item(SbcCompiler *compiler, const SbcYaml *item, GArray *steps)
{
    static const char *const options[] = { "options", NULL };
    static const char *const each[] = { "each-other-mme", NULL };
    static const char *const openers[] = {
        "step", "use", "options", "each-other-mme", "with", NULL
    };
    SbcStep step;
    if (sbc_yaml_get(item, "use")) {
        add_template(compiler, item, steps);
    } else if (sbc_yaml_get(item, *options)) {
        if (sbc_compile_map(compiler, item, options))
            add_options(compiler, item->items[0], steps);
    } else if (sbc_yaml_get(item, *each)) {
        if (sbc_compile_map(compiler, item, each))
            add_each_other_mme(compiler, item->items[0], steps);
    } else if (item->type != SBC_YAML_MAP || item->count < 2 || sbc_yaml_get(item, "with")) {
        if (sbc_compile_map(compiler, item, openers))
            sbc_compile_fail(compiler, item,
                             "this checks nothing; give a step its message, or use "
                             "a template");
    } else if (sbc_compile_step(compiler, item, &step)) {
        g_array_append_val(steps, step);
    }
    compiler->step = NULL;
}

static void add_flow(SbcCompiler *compiler, const SbcYaml *flow, GArray *steps)
{
    for (size_t i = 0; i < sbc_yaml_count(flow) && !compiler->error; i++)
        add_item(compiler, sbc_yaml_item(flow, i), steps);
}

typedef struct {
    bool alone[SBC_MOST_STEPS], answered[SBC_MOST_STEPS];
} Roles;

/* Notes what the steps of a block say of earlier ones. */
static void find_roles(SbcFlowRules *flow, const SbcBlock *block, bool for_one_mme, Roles *roles)
{
    for (const SbcStep *step = block->steps; step < block->steps + block->count; step++) {
        bool each = step->type == SBC_STEP_EACH_OTHER_MME;
        for (size_t i = 0; i < step->block_count; i++)
            find_roles(flow, &step->blocks[i], each, roles);
        if (step->blocks)
            continue;
        bool sends = step->type == SBC_STEP_SEND;
        bool elsewhere = sends && (for_one_mme || step->mme == SBC_NODE_OTHER);
        roles->alone[step->index] |= elsewhere || step->one_mme.id;
        roles->alone[MAX(step->link, 0)] |= elsewhere;
        if (step->link != SBC_NO_STEP &&
            step->kinds & (1U << SBC_START_RESPONSE | 1U << SBC_STOP_RESPONSE))
            roles->answered[step->link] = true;
        flow->exempt_kinds |= step->exempt ? step->kinds : 0;
        if (step == flow->block.steps || !(sends || step->type == SBC_STEP_ONE_INDICATION))
            continue;
        flow->chosen_kinds |= step->kinds;
        flow->sharing_kinds |= step->shares_start ? step->kinds : 0;
        flow->has_later_starts |= step->kind == SBC_START_REQUEST && step->link == SBC_NO_STEP;
    }
}

static void give_roles(const SbcBlock *block, const Roles *roles)
{
    for (SbcStep *step = (SbcStep *)block->steps; step < block->steps + block->count; step++) {
        for (size_t i = 0; i < step->block_count; i++)
            give_roles(&step->blocks[i], roles);
        step->alone = !step->blocks && roles->alone[step->index];
        step->answered = !step->blocks && roles->answered[step->index];
    }
}

static void check_whole(SbcCompiler *compiler, const SbcYaml *node)
{
    const SbcFlowRules *flow = compiler->flow;
    const SbcYaml *place = sbc_yaml_get(node, "flow");
    const SbcStep *first = flow->block.steps;
    if (flow->label_count < 2)
        sbc_compile_fail(compiler, place, "the case checks nothing; give it steps and tables");
    else if (first->type != SBC_STEP_SEND || first->guard)
        sbc_compile_fail(compiler, place, "the first step must send a message, with no if");

    for (size_t i = 0; i < flow->column_count; i++) {
        const char *name = flow->columns[i].name;
        if (!(compiler->told & 1U << i) && !g_str_equal(name, "identifier") &&
            !g_str_equal(name, "pages"))
            sbc_compile_fail(compiler, sbc_yaml_get(node, "iterations"),
                             "nothing tells the column \"%s\"; give a step \"tells: {%s: ...}\"",
                             name, name);
    }
}

void sbc_compile_case(SbcCompiler *compiler, const SbcYaml *node, SbcCase *test_case)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(SbcStep));
    g_autoptr(GArray) labels = g_array_new(FALSE, FALSE, sizeof(SbcLabel));
    g_autoptr(GArray) manual = g_array_new(FALSE, FALSE, sizeof(SbcManualCheck));
    g_autoptr(GPtrArray) remarks = g_ptr_array_new();
    SbcFlowRules *flow = sbc_arena_array(compiler->arena, SbcFlowRules, 1);
    compiler->case_id = test_case->id;
    compiler->flow = flow;
    compiler->labels = labels;
    compiler->manual = manual;
    compiler->remarks = remarks;
    compiler->told = 0;
    compiler->effort = 0;

    test_case->flow = flow;
    test_case->file = node->file;
    test_case->title = sbc_compile_text(compiler, sbc_compile_need(compiler, node, "title"));
    if (sbc_yaml_get(node, "iterations"))
        sbc_compile_iterations(compiler, sbc_yaml_get(node, "iterations"), test_case);
    add_body(compiler, node, steps);

    flow->block = (SbcBlock){ .steps = sbc_compile_keep(compiler, steps), .count = steps->len };
    flow->labels = sbc_compile_keep(compiler, labels);
    flow->label_count = labels->len;
    flow->manual = sbc_compile_keep(compiler, manual);
    flow->manual_count = manual->len;
    flow->remarks = sbc_arena_copy(compiler->arena, remarks->pdata, remarks->len * sizeof(char *));
    flow->remark_count = remarks->len;
    if (!compiler->error) {
        Roles roles = { 0 };
        find_roles(flow, &flow->block, false, &roles);
        give_roles(&flow->block, &roles);
        check_whole(compiler, node);
    }
    compiler->labels = compiler->manual = NULL;
    compiler->remarks = NULL;
}
