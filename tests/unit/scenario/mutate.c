#include "mutate.h"

#include "cap/xml.h"

#include <string.h>

static SbcScenarioMessage *message_at(const Mutant *mutant, size_t index)
{
    return sbc_scenario_message(mutant->scenario, index);
}

static SbcTime seconds(const char *text)
{
    return (SbcTime)(g_ascii_strtod(text, NULL) * (double)SBC_SECOND);
}

/* IEs */

/* An IE that the kind of message cannot have is for the protocol checks, not for a case's. */
static bool edit(Mutant *mutant, size_t index, const char *words)
{
    SbcScenarioMessage changed = *message_at(mutant, index);
    if (!sbc_scenario_edit(mutant->scenario, &changed, words, NULL) ||
        changed.fields == message_at(mutant, index)->fields)
        return false;
    for (size_t i = 0; i < changed.field_count; i++) {
        if (!sbc_ie_spec(changed.kind, changed.fields[i].id))
            return false;
    }
    *message_at(mutant, index) = changed;
    return true;
}

static bool same_value(const SbcEncodedIe *a, const SbcEncodedIe *b)
{
    return a && b && a->size == b->size && memcmp(a->octets, b->octets, a->size) == 0;
}

/* The later messages of that alert go along with the change. */
static bool edit_on(Mutant *mutant, size_t index, const char *words)
{
    SbcScenarioMessage before = *message_at(mutant, index);
    if (sbc_message_spec(before.kind)->sender != SBC_CBC || !edit(mutant, index, words))
        return false;
    for (size_t i = index + 1; i < mutant->scenario->messages->len; i++) {
        if (message_at(mutant, i)->alert == before.alert)
            edit(mutant, i, words);
    }
    return true;
}

static void copy_reference(Mutant *mutant, const SbcScenarioMessage *from, SbcScenarioMessage *to)
{
    static const SbcIeId ids[] = { SBC_IE_MESSAGE_IDENTIFIER, SBC_IE_SERIAL_NUMBER };
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        const SbcEncodedIe *field = sbc_scenario_field(from, ids[i]);
        if (field && sbc_ie_spec(to->kind, ids[i]))
            sbc_scenario_put(mutant->scenario, to, field);
    }
}

/* From here on, an IE of this alert has the value that it has in the latest message that differs.
 */
static bool borrow(Mutant *mutant, size_t index, const char *name)
{
    SbcIeId id = sbc_ie_named(name);
    const SbcEncodedIe *own = sbc_scenario_field(message_at(mutant, index), id);
    const SbcEncodedIe *other = NULL;
    for (size_t i = index; own && !other && i-- > 0;) {
        other = sbc_scenario_field(message_at(mutant, i), id);
        other = same_value(own, other) ? NULL : other;
    }
    for (size_t i = index; other && i < mutant->scenario->messages->len; i++) {
        if (same_value(own, sbc_scenario_field(message_at(mutant, i), id)))
            sbc_scenario_put(mutant->scenario, message_at(mutant, i), other);
    }
    return other;
}

/* Messages */

static bool drop(Mutant *mutant, size_t index, G_GNUC_UNUSED const char *argument)
{
    g_array_remove_index(mutant->scenario->messages, (unsigned)index);
    return true;
}

/* The capture goes on for that much longer, to show that nothing more comes. */
static bool drop_rest(Mutant *mutant, size_t index, const char *longer)
{
    mutant->scenario->end += seconds(longer);
    g_array_set_size(mutant->scenario->messages, (unsigned)index);
    return true;
}

/* Drops the message and the replies that follow it. */
static bool drop_exchange(Mutant *mutant, size_t index, const char *argument)
{
    if (sbc_message_spec(message_at(mutant, index)->kind)->sender != SBC_CBC)
        return false;
    do {
        drop(mutant, index, argument);
    } while (index < mutant->scenario->messages->len &&
             sbc_message_spec(message_at(mutant, index)->kind)->sender == SBC_MME);
    return true;
}

/* Sets the time since the message before; all later ones move too. */
static bool retime(Mutant *mutant, size_t index, const char *gap)
{
    if (index == 0)
        return false;
    SbcTime shift =
        message_at(mutant, index - 1)->time + seconds(gap) - message_at(mutant, index)->time;
    for (size_t i = index; i < mutant->scenario->messages->len; i++)
        message_at(mutant, i)->time += shift;
    mutant->scenario->end += shift;
    return true;
}

static bool swap(Mutant *mutant, size_t index, G_GNUC_UNUSED const char *argument)
{
    if (index == 0)
        return false;
    SbcScenarioMessage *first = message_at(mutant, index - 1), *second = message_at(mutant, index);
    SbcScenarioMessage early = *second, late = *first;
    early.time = first->time;
    late.time = second->time;
    *first = early;
    *second = late;
    return true;
}

static void insert_after(Mutant *mutant, size_t index, SbcScenarioMessage message)
{
    message.time = message_at(mutant, index)->time;
    g_array_insert_val(mutant->scenario->messages, (unsigned)index + 1, message);
}

static bool repeat(Mutant *mutant, size_t index, G_GNUC_UNUSED const char *argument)
{
    insert_after(mutant, index, *message_at(mutant, index));
    return true;
}

static bool redirect(Mutant *mutant, size_t index, const char *name)
{
    SbcScenario *scenario = mutant->scenario;
    SbcScenarioMessage *message = message_at(mutant, index);
    unsigned node;
    g_assert_true(sbc_scenario_name_node(scenario, name, &node, NULL));
    bool as_sender = sbc_scenario_node(scenario, message->from)->party ==
                     sbc_scenario_node(scenario, node)->party;
    *(as_sender ? &message->from : &message->to) = node;
    return sbc_scenario_connect(scenario, message->from, message->to, NULL);
}

static bool repeat_elsewhere(Mutant *mutant, size_t index, const char *name)
{
    return repeat(mutant, index, NULL) && redirect(mutant, index + 1, name);
}

/* The message of a scenario's line, between the nodes of the one at `index` and with its reference,
 * or else with that of the first. */
static SbcScenarioMessage make_message(Mutant *mutant, size_t index, const char *line)
{
    static GHashTable *models; /* never freed: mutants point into them */
    if (!models)
        models = g_hash_table_new(NULL, NULL);
    SbcScenario *model = g_hash_table_lookup(models, line);
    if (!model) {
        g_autofree char *text = g_strconcat("0 ", line, NULL);
        model = sbc_scenario_parse("mutation", text, NULL);
        g_assert_nonnull(model);
        g_hash_table_insert(models, (char *)line, model);
    }
    SbcScenarioMessage message = *sbc_scenario_message(model, 0);
    const SbcScenarioMessage *before = message_at(mutant, index);
    bool same_way = sbc_scenario_node(model, message.from)->party ==
                    sbc_scenario_node(mutant->scenario, before->from)->party;
    message.from = same_way ? before->from : before->to;
    message.to = same_way ? before->to : before->from;
    copy_reference(mutant, message_at(mutant, 0), &message);
    copy_reference(mutant, before, &message);
    return message;
}

static bool inject(Mutant *mutant, size_t index, const char *line)
{
    insert_after(mutant, index, make_message(mutant, index, line));
    return true;
}

/* After all other messages. The line starts with how much later. */
static bool append(Mutant *mutant, size_t index, const char *line)
{
    size_t last = mutant->scenario->messages->len - 1;
    insert_after(mutant, last, make_message(mutant, index, strchr(line, ' ')));
    return retime(mutant, last + 1, line);
}

/* How it is judged */

static bool set(Mutant *mutant, G_GNUC_UNUSED size_t index, const char *assignment)
{
    const char *value;
    g_autofree char *key = sbc_settings_split(assignment, &value, NULL);
    g_assert_true(sbc_settings_set(mutant->settings, key, value, NULL));
    return true;
}

/* For settings that each alert has one of. */
static bool set_for_all(Mutant *mutant, size_t index, const char *assignment)
{
    for (unsigned alert = 0; alert < 3; alert++)
        set(mutant, index, assignment);
    return true;
}

/* An Alert and its Update with no text, which go with the starts by order. */
static bool give_cap(Mutant *mutant, G_GNUC_UNUSED size_t index, const char *expires)
{
    g_autofree char *info =
        g_strdup_printf("<info><expires>%s</expires></info>", expires ? expires : "");
    g_autofree char *xml = g_strdup_printf(
        "<alert><identifier>a</identifier><sent>2030-01-01T00:00:00Z</sent>%s</alert>"
        "<alert><msgType>Update</msgType><references>a</references>"
        "<sent>2030-01-01T00:00:15Z</sent>%s</alert>",
        info, info);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_extend_and_steal(mutant->settings->cap,
                                 sbc_cap_parse("a.xml", xml, warnings, NULL));
    return true;
}

/* The iteration at that fraction of the table. */
static bool pin(Mutant *mutant, G_GNUC_UNUSED size_t index, const char *fraction)
{
    size_t count = mutant->test_case->iteration_count;
    if (count > 0)
        mutant->iteration = 1 + (unsigned)(g_ascii_strtod(fraction, NULL) * (double)(count - 1));
    return count > 0;
}

/* clang-format off */
#define AT(function, argument) { function, argument, false }
#define WHOLE(function, argument) { function, argument, true }
#define ONE(mutation) { 1, { mutation } }
#define TWO(first, second) { 2, { first, second } }
/* clang-format on */

const Recipe recipes[] = {
    ONE(WHOLE(set, "period:7")),
    ONE(WHOLE(set, "broadcasts:7")),
    ONE(WHOLE(set, "new_period:7")),
    ONE(WHOLE(set, "new_broadcasts:7")),
    ONE(WHOLE(set, "cells:001-01:7")),
    ONE(WHOLE(set, "new_cells:001-01:7")),
    ONE(WHOLE(set, "stop_cells:001-01:7")),
    ONE(WHOLE(set, "tais:001-01:7")),
    ONE(WHOLE(set_for_all, "text:Another text")),
    ONE(WHOLE(set_for_all, "language:fi")),
    ONE(WHOLE(give_cap, NULL)),
    ONE(WHOLE(give_cap, "2030-01-02T00:00:00Z")),
    ONE(WHOLE(pin, "0")),
    ONE(WHOLE(pin, "0.5")),
    ONE(WHOLE(pin, "1")),

    ONE(AT(edit, "-id")),
    ONE(AT(edit, "id=4379")),
    ONE(AT(edit, "id=4400")),
    ONE(AT(edit, "-serial")),
    ONE(AT(edit, "serial=0x4130")),
    ONE(AT(edit, "-tais")),
    ONE(AT(edit, "tais=7")),
    ONE(AT(edit, "tais=1,7")),
    ONE(AT(edit, "-cells")),
    ONE(AT(edit, "cells=")),
    ONE(AT(edit, "cells=0x1234501")),
    ONE(AT(edit, "cells=0x7654321")),
    ONE(AT(edit, "cells=0x1234501..0x1234504,0x1234601..0x1234602")),
    ONE(AT(edit, "cells=0x1234501,0x7654321")),
    ONE(AT(edit, "cells=0x1234501@tai:1,0x1234502@tai:999")),
    ONE(AT(edit, "area-tais=1")),
    ONE(AT(edit, "-period")),
    ONE(AT(edit, "period=7")),
    ONE(AT(edit, "extended-period=5000")),
    ONE(AT(edit, "-broadcasts")),
    ONE(AT(edit, "broadcasts=0")),
    ONE(AT(edit, "broadcasts=7")),
    ONE(AT(edit, "Warning-Type=0x0380")),
    ONE(AT(edit,
           "Warning-Security-Information=\"a time stamp and a signature: fifty octets in all.\"")),
    ONE(AT(edit, "-dcs")),
    ONE(AT(edit, "dcs=raw:80")),
    ONE(AT(edit, "dcs=0x44 text=odd pages=0 dcs=raw:48")),
    ONE(AT(edit, "dcs=0x11")),
    ONE(AT(edit, "language=fi")),
    ONE(AT(edit, "-content")),
    ONE(AT(edit, "content=abcd")),
    ONE(AT(edit, "text=Another pages=0")),
    ONE(AT(edit, "text=Another pages=5")),
    ONE(AT(edit, "-concurrent")),
    ONE(AT(edit, "indicate")),
    ONE(AT(edit, "-indicate")),
    ONE(AT(edit, "stop-all")),
    ONE(AT(edit, "enb=0x76543")),
    ONE(AT(edit, "-enb")),
    ONE(AT(edit, "-cause")),
    ONE(AT(edit, "cause=0")),
    ONE(AT(edit, "cause=7")),
    ONE(AT(edit, "-diagnostics")),
    ONE(AT(edit, "diagnostics=Omc-Id")),
    ONE(AT(edit, "diagnostics=Stop-All-Indicator")),
    ONE(AT(edit, "diagnostics=id,serial")),
    ONE(AT(edit, "diagnostics=serial/notify")),
    ONE(AT(edit, "diagnostics=serial/missing")),
    ONE(AT(edit, "-unknown-tais")),
    ONE(AT(edit, "unknown-tais=1")),
    ONE(AT(edit, "unknown-tais=7")),
    ONE(AT(edit, "unknown-tais=1,999")),
    ONE(AT(edit, "-empty")),
    ONE(AT(edit, "empty=0x12345")),
    ONE(AT(edit, "empty=0x12346")),
    ONE(AT(edit, "empty=0x76543")),
    ONE(AT(edit, "empty=0x12345..0x12346")),
    ONE(AT(edit, "empty=0x12345..0x12349")),
    ONE(AT(edit, "empty=0x12346,0x76543")),
    ONE(AT(edit, "serial=0x4021")),
    ONE(AT(edit_on, "id=50")),
    ONE(AT(edit_on, "id=4370 serial=0x4011")),
    ONE(AT(edit_on, "id=4379")),
    ONE(AT(edit_on, "id=4385")),
    ONE(AT(edit_on, "id=4400")),
    ONE(AT(borrow, "Message-Identifier")),
    ONE(AT(borrow, "Serial-Number")),
    ONE(AT(borrow, "Warning-Area-List")),
    ONE(AT(borrow, "Repetition-Period")),
    ONE(AT(borrow, "Warning-Message-Content")),

    ONE(AT(drop, NULL)),
    ONE(AT(drop_rest, "60")),
    ONE(AT(drop_exchange, NULL)),
    ONE(AT(retime, "0.1")),
    ONE(AT(retime, "5")),
    ONE(AT(retime, "35")),
    ONE(AT(retime, "2000")),
    ONE(AT(swap, NULL)),
    ONE(AT(repeat, NULL)),
    ONE(AT(redirect, "mme9")),
    ONE(AT(repeat_elsewhere, "mme9")),
    ONE(AT(inject, "cbc > mme start")),
    ONE(AT(inject, "cbc > mme stop")),
    ONE(AT(inject, "cbc > mme error-indication")),
    ONE(AT(inject, "cbc > mme error-indication cause=transfer-syntax-error")),
    ONE(AT(inject, "mme > cbc start-response")),
    ONE(AT(inject, "mme > cbc stop-response")),
    ONE(AT(inject, "mme > cbc start-indication")),
    ONE(AT(inject, "mme > cbc stop-indication")),
    ONE(AT(append, "1 cbc > mme stop")),

    /* The first brings about the situation in which the second is checked. */
    TWO(WHOLE(give_cap, NULL), AT(edit, "broadcasts=7")),
    TWO(WHOLE(give_cap, "2030-01-02T00:00:00Z"), AT(edit, "broadcasts=0")),
    TWO(WHOLE(give_cap, "2030-01-02T00:00:00Z"), AT(edit, "broadcasts=7")),
    TWO(WHOLE(pin, "0"), AT(edit, "-id")),
    TWO(WHOLE(pin, "0"), AT(edit, "serial=0x4130")),
    TWO(WHOLE(pin, "0.5"), AT(edit, "id=4379")),
    TWO(WHOLE(pin, "0.5"), AT(edit, "-serial")),
    TWO(AT(edit, "broadcasts=7"), AT(edit, "period=7")),
    TWO(AT(edit, "-tais"), AT(edit, "-cells")),
    TWO(AT(edit, "-tais"), AT(edit, "area-tais=1")),
    TWO(AT(edit, "broadcasts=7"), AT(retime, "2000")),
    TWO(AT(edit, "cause=7"), AT(edit_on, "id=4379")),
    TWO(AT(borrow, "Message-Identifier"), AT(borrow, "Serial-Number")),
    TWO(AT(borrow, "Warning-Message-Content"), AT(borrow, "Warning-Message-Content")),
    TWO(AT(edit, "unknown-tais=raw:ff"), AT(inject, "cbc > mme error-indication cause=13")),
    TWO(AT(inject, "mme > cbc start-response"), AT(retime, "5")),
    TWO(AT(append, "11 mme > cbc start-response"), AT(append, "1 cbc > mme stop")),
    TWO(AT(append, "11 mme > cbc start-response"), AT(edit, "id=4379")),
    TWO(AT(append, "11 mme > cbc start-response"), AT(edit, "serial=0x4130")),
};

const size_t recipe_count = G_N_ELEMENTS(recipes);
