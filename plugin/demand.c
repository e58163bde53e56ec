#include "demand.h"

#include "fields.h"

static int own_protocol;
static bool prints_other_fields;

/* A path or a preference may hold the same words, but a field's name has no "/" or ":". */
static bool may_name_our_field(const char *argument)
{
    return !strpbrk(argument, "/:") &&
           (strstr(argument, "sbcheck") || strstr(argument, "_ws.expert") ||
            strstr(argument, "frame.protocols"));
}

/* Only the command line tells. When in doubt the answer is no, which costs nothing but time. */
static bool tshark_prints_only_other_fields(void)
{
    g_autofree char *arguments = NULL;
    size_t size = 0;
    if (!g_file_get_contents("/proc/self/cmdline", &arguments, &size, NULL))
        return false;
    bool prints_fields = false;
    const char *previous = "";
    for (const char *at = arguments; at < arguments + size; previous = at, at += strlen(at) + 1) {
        if (may_name_our_field(at))
            return false;
        if (strcmp(previous, "-T") == 0 || g_str_has_prefix(at, "-T"))
            prints_fields = strcmp(at, "fields") == 0 || strcmp(at, "-Tfields") == 0;
    }
    return prints_fields;
}

void sbc_demand_register(int protocol)
{
    own_protocol = protocol;
    prints_other_fields = SBC_FIELDS_ASK_FOR_WHOLE_TREE && tshark_prints_only_other_fields();
}

bool sbc_tree_is_wanted(proto_tree *tree)
{
    if (prints_other_fields)
        return tree && (sbc_field_is_named(own_protocol) || sbc_field_is_named(proto_expert));
    return proto_field_is_referenced(tree, own_protocol) ||
           proto_field_is_referenced(tree, proto_expert);
}
