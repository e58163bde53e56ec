#include "values.h"

#include "meanings.h"

#include "sbcap/describe.h"
#include "sbcap/types.h"

enum {
    ITEMS_IN_A_LABEL = 3,
    LONG_MESSAGE = 8192,      /* octets: some thousand places */
    ITEMS_IN_RESERVE = 20000, /* of a tree's limit, for the findings that follow */
};

static int hf_type[SBC_TYPE_LIMIT]; /* 0 for a type that the tree does not show */

/* Where the ASN.1 name would make a poor name for a field. */
static const struct {
    const char *name, *filter;
} renamed[SBC_TYPE_LIMIT] = {
    [SBC_TYPE_PLMN] = { "PLMN", "plmn" },
    [SBC_TYPE_CELL] = { "Cell", "cell" },
    [SBC_TYPE_CELL_ID] = { "Cell identity", "cell_id" },
    [SBC_TYPE_NR_CELL] = { "NR cell", "nr_cell" },
    [SBC_TYPE_NR_CELL_ID] = { "NR cell identity", "nr_cell_id" },
    [SBC_TYPE_MACRO_ENB_ID] = { "Macro eNB", "macro_enb_id" },
    [SBC_TYPE_HOME_ENB_ID] = { "Home eNB", "home_enb_id" },
    [SBC_TYPE_SHORT_MACRO_ENB_ID] = { "Short macro eNB", "short_macro_enb_id" },
    [SBC_TYPE_LONG_MACRO_ENB_ID] = { "Long macro eNB", "long_macro_enb_id" },
    [SBC_TYPE_BROADCASTS] = { "Broadcasts made", "broadcasts_made" },
    [SBC_TYPE_PROCEDURE_CODE] = { "Procedure", "diagnostics.procedure" },
    [SBC_TYPE_TRIGGERING_MESSAGE] = { "Triggering message", "diagnostics.triggering_message" },
    [SBC_TYPE_CRITICALITY] = { "Criticality", "diagnostics.criticality" },
    [SBC_TYPE_DIAGNOSIS] = { "Item", "diagnostics.item" },
    [SBC_TYPE_IE_ID] = { "IE", "diagnostics.ie" },
    [SBC_TYPE_TYPE_OF_ERROR] = { "Type of error", "diagnostics.type_of_error" },
};

/* ---- A field for each type ---- */

static bool is_container(const SbcType *type)
{
    return type->form >= SBC_FORM_LIST && type->tag == SBC_TAG_NONE;
}

/* The tree is shallow because containers inside an IE are left out of it. */
static bool has_field(unsigned id)
{
    const SbcType *type = &sbc_types[id];
    return type->name && (id < SBC_IE_LIMIT || !is_container(type) || renamed[id].name);
}

static enum ftenum field_type(const SbcType *type)
{
    if (is_container(type))
        return FT_NONE;
    if (type->form == SBC_FORM_RECORD || type->tag == SBC_TAG_PLMN)
        return FT_STRING;
    if (type->form == SBC_FORM_OCTETS)
        return FT_BYTES;
    if (sbc_type_is_flag(type))
        return FT_BOOLEAN;
    return type->form == SBC_FORM_BITS && type->most > 32 ? FT_UINT64 : FT_UINT32;
}

static enum ftenum narrowed(enum ftenum field, const SbcType *type)
{
    if (field != FT_UINT32 || type->form != SBC_FORM_BITS || type->most > 24)
        return field;
    return type->most > 16 ? FT_UINT24 : type->most > 8 ? FT_UINT16 : FT_UINT8;
}

static int field_display(unsigned id, enum ftenum field)
{
    if (field != FT_UINT32 && field != FT_UINT64)
        return BASE_NONE;
    bool is_decimal = sbc_types[id].form == SBC_FORM_NUMBER || id == SBC_IE_MESSAGE_IDENTIFIER ||
                      id == SBC_TYPE_TAC || id == SBC_TYPE_5GS_TAC;
    return is_decimal ? BASE_DEC : BASE_HEX;
}

static const value_string *field_labels(const SbcType *type)
{
    if (!type->labels)
        return NULL;
    unsigned count = g_strv_length((char **)type->labels);
    value_string *labels = wmem_alloc0_array(wmem_epan_scope(), value_string, count + 1);
    for (unsigned i = 0; i < count; i++)
        labels[i] = (value_string){ i, type->labels[i] };
    return labels;
}

static header_field_info describe_field(unsigned id)
{
    const SbcType *type = &sbc_types[id];
    g_autofree char *plain = g_strdelimit(g_ascii_strdown(type->name, -1), "-", '_');
    const char *filter = wmem_strconcat(wmem_epan_scope(), "sbcheck.",
                                        renamed[id].filter ? renamed[id].filter : plain, NULL);
    enum ftenum field = field_type(type);
    return (header_field_info){ renamed[id].name ? renamed[id].name : type->name,
                                filter,
                                narrowed(field, type),
                                field_display(id, field),
                                field_labels(type),
                                0,
                                NULL,
                                HFILL };
}

void sbc_values_register(int protocol)
{
    static hf_register_info fields[SBC_TYPE_LIMIT];
    int count = 0;
    for (unsigned id = 0; id < SBC_TYPE_LIMIT; id++) {
        if (has_field(id))
            fields[count++] = (hf_register_info){ &hf_type[id], describe_field(id) };
    }
    proto_register_field_array(protocol, fields, count);
}

/* ---- The tree ---- */

typedef struct {
    SbcDissection *dissection;
    bool with_parts; /* a place is more than its one line */
    uint32_t unlisted;
} Walk;

static int field_of(const SbcValue *value)
{
    return hf_type[sbc_type_id(value->type)];
}

static const char *words_for(SbcDissection *dissection, const SbcValue *value)
{
    g_string_truncate(dissection->label, 0);
    sbc_describe_value(dissection->label, value, ITEMS_IN_A_LABEL);
    return dissection->label->str;
}

/* Wireshark writes a label only when it shows it, so its own are used where they say enough. */
static proto_item *add_field(SbcDissection *dissection, proto_tree *tree, const SbcValue *value,
                             SbcRange range)
{
    int field = field_of(value);
    if (!proto_field_is_referenced(tree, field))
        return tree;
    tvbuff_t *tvb = dissection->tvb;
    int offset = (int)range.offset;
    int length = (int)range.length;
    switch (field_type(value->type)) {
    case FT_NONE:
        return proto_tree_add_none_format(tree, field, tvb, offset, length, "%s: %s",
                                          proto_registrar_get_name(field),
                                          words_for(dissection, value));
    case FT_STRING:
        return proto_tree_add_string(tree, field, tvb, offset, length,
                                     words_for(dissection, value));
    case FT_BYTES:
        return proto_tree_add_bytes_with_length(tree, field, tvb, offset, length, value->octets,
                                                (int)value->count);
    case FT_BOOLEAN:
        return proto_tree_add_boolean(tree, field, tvb, offset, length, 1);
    case FT_UINT64:
        return proto_tree_add_uint64(tree, field, tvb, offset, length, value->number);
    default:
        return proto_tree_add_uint(tree, field, tvb, offset, length, (uint32_t)value->number);
    }
}

static bool tree_is_full(const proto_tree *tree)
{
    return PTREE_DATA(tree)->count + ITEMS_IN_RESERVE > prefs.gui_max_tree_items;
}

static proto_item *add_value(Walk *walk, proto_tree *tree, const SbcValue *value);

/* In an item such as "a cell and its number of broadcasts", the first member heads the others. */
static void add_inside(Walk *walk, proto_tree *tree, const SbcValue *value)
{
    const SbcType *type = value->type;
    bool has_head = type->form == SBC_FORM_RECORD && !field_of(value);
    if (type->tag != SBC_TAG_NONE && !walk->with_parts)
        return;
    for (size_t i = 0; i < sbc_value_item_count(value); i++) {
        if (type->form == SBC_FORM_LIST && i >= ITEMS_IN_A_LABEL && tree_is_full(tree)) {
            walk->unlisted += value->count - (uint32_t)i;
            return;
        }
        proto_item *item = add_value(walk, tree, &value->items[i]);
        if (has_head && i == 0)
            tree = proto_item_add_subtree(item, sbc_ett[SBC_ETT_VALUE]);
    }
}

static proto_item *add_value(Walk *walk, proto_tree *tree, const SbcValue *value)
{
    if (!value->type)
        return tree;
    proto_item *item = tree;
    if (field_of(value)) {
        item = add_field(walk->dissection, tree, value, value->range);
        sbc_meanings_add(walk->dissection, tree, item, value);
    }
    if (sbc_value_item_count(value) > 0)
        add_inside(walk, item == tree ? tree : proto_item_add_subtree(item, sbc_ett[SBC_ETT_VALUE]),
                   value);
    return item;
}

static proto_item *add_undecoded(SbcDissection *dissection, proto_tree *tree, const SbcIe *ie)
{
    const char *name = sbc_ie_name(ie->id);
    g_string_assign(dissection->label, name ? name : "Unknown IE");
    if (!name)
        g_string_append_printf(dissection->label, " %u (%s)", ie->id,
                               sbc_criticality_name(ie->criticality));
    g_string_append(dissection->label, ": ");
    sbc_describe_ie(dissection->label, dissection->pdu, ie, 0);
    return proto_tree_add_uint_format(tree, sbc_hf[name ? SBC_HF_BAD_IE : SBC_HF_UNKNOWN_IE],
                                      dissection->tvb, (int)ie->range.offset, (int)ie->range.length,
                                      ie->id, "%s", dissection->label->str);
}

static proto_item *add_ie(Walk *walk, proto_tree *tree, const SbcIe *ie)
{
    if (!ie->value)
        return add_undecoded(walk->dissection, tree, ie);
    proto_item *item = add_field(walk->dissection, tree, ie->value, ie->value->range);
    sbc_meanings_add(walk->dissection, tree, item, ie->value);
    if (sbc_value_item_count(ie->value) > 0) {
        proto_tree *inside = proto_item_add_subtree(item, sbc_ett[SBC_ETT_IE + ie->id]);
        walk->unlisted = 0;
        add_inside(walk, inside, ie->value);
        if (walk->unlisted)
            sbc_add_number(inside, SBC_HF_UNLISTED, walk->unlisted);
    }
    return item;
}

static bool any_is_wanted(proto_tree *tree)
{
    for (unsigned id = 0; id < SBC_TYPE_LIMIT; id++) {
        if (hf_type[id] && proto_field_is_referenced(tree, hf_type[id]))
            return true;
    }
    return sbc_fields_are_wanted(tree, SBC_HF_ALERT_TYPE, SBC_HF_LIMIT - 1);
}

static bool part_of_a_place_is_named(void)
{
    for (unsigned id = SBC_IE_LIMIT; id < SBC_TYPE_LIMIT; id++) {
        if (sbc_types[id].form == SBC_FORM_BITS && sbc_field_is_named(hf_type[id]))
            return true;
    }
    return sbc_field_is_named(sbc_hf[SBC_HF_CELL_ENB]) ||
           sbc_field_is_named(sbc_hf[SBC_HF_CELL_LOCAL]);
}

void sbc_values_add(SbcDissection *dissection, proto_tree *tree)
{
    if (!any_is_wanted(tree))
        return;
    const SbcPdu *pdu = dissection->pdu;
    Walk walk = { .dissection = dissection,
                  .with_parts =
                      dissection->message->size < LONG_MESSAGE || part_of_a_place_is_named() };
    for (size_t i = 0; i < pdu->ie_count; i++) {
        const SbcIe *ie = &pdu->ies[i];
        proto_item *item = add_ie(&walk, tree, ie);
        if (ie->id < SBC_IE_LIMIT && !dissection->ies[ie->id])
            dissection->ies[ie->id] = item;
    }
    if (pdu->fault)
        proto_tree_add_string(tree, sbc_hf[SBC_HF_MALFORMED], dissection->tvb, 0, -1, pdu->fault);
}
