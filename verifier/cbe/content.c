/* A start's text, language and identifier against its block. */
#include "cbe/demand.h"

#include "cap/language.h"
#include "cap/mapping.h"
#include "cbs/meaning.h"
#include "expr/phrase.h"

#include <string.h>

static void judge_other_text(SbcCbe *cbe, const SbcCapBlock *block, const char *text,
                             SbcFinding *finding)
{
    bool is_set = cbe->trace->settings->cap_texts->len > 0;
    const char *fields = sbc_cap_composition(cbe->arena, block->info, text);
    finding->result = fields && !is_set ? SBC_WARN : SBC_FAIL;
    if (fields) {
        finding->actual = sbc_arena_printf(cbe->arena, "\"%s\", which is its %s", text, fields);
        finding->advice = sbc_arena_printf(
            cbe->arena, "If that is what this CBC is to broadcast, give -o cap_text:%s", fields);
    } else if (block->wordings.count && block->wordings.items) {
        g_autoptr(GString) actual = g_string_new(finding->actual);
        sbc_append_first_difference(actual, text, block->wordings.items->text);
        finding->actual = sbc_arena_strdup(cbe->arena, actual->str);
    }
}

static void demand_text(SbcCbe *cbe, const SbcEvent *start, const SbcCapBlock *block)
{
    const SbcContent *content = sbc_content(start->message);
    const SbcWording *said = sbc_wordings_find(block->wordings, content);
    const SbcWording *wanted = said || !block->wordings.count ? said : block->wordings.items;
    const char *place =
        sbc_cap_place(cbe, block->info->message, wanted ? wanted->line : block->info->line);
    SbcFinding finding = {
        .id = "cap.Warning-Message-Content.value",
        .says = "The text is the CAP message's",
        .expected =
            wanted ? sbc_arena_printf(cbe->arena, "\"%s\", the %s in %s", wanted->text,
                                      wanted->fields, place)
                   : sbc_arena_printf(cbe->arena,
                                      "a text of the block in %s, which lacks the field", place),
        .actual = !content        ? "absent"
                  : content->text ? sbc_arena_printf(cbe->arena, "\"%s\"", content->text)
                  : content->why  ? content->why
                                  : content->unread,
        .result = said ? SBC_PASS : SBC_FAIL,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_WARNING_MESSAGE_CONTENT,
    };
    /* The primary notification of ETWS has no text. */
    if (!content &&
        (sbc_has(start->message, finding.ie) || sbc_has(start->message, SBC_IE_WARNING_TYPE)))
        return;
    if (!said && content && content->text)
        judge_other_text(cbe, block, content->text, &finding);
    if (content && content->unread) {
        finding.result = SBC_UNCHECKED;
    } else if (!wanted && finding.result == SBC_FAIL && !finding.advice) {
        finding.result = cbe->trace->settings->cap_texts->len ? SBC_FAIL : SBC_UNCHECKED;
        finding.advice = "Name the field that is broadcast with -o cap_text:FIELD";
    }
    sbc_demand(cbe, start, finding)->step_check = cbe->trace->settings->texts->len ? "" : "value";
}

static const char *language_words(SbcCbe *cbe, const SbcCapInfo *info)
{
    const SbcCapField *field = sbc_cap_find(info->fields, "language");
    return sbc_arena_printf(
        cbe->arena, field ? "%s, the language in %s" : "%s, as the block in %s has no language",
        info->language, sbc_cap_place(cbe, info->message, field ? field->line : info->line));
}

/* One start may satisfy several blocks, whose languages then all apply. */
static bool is_shared(const SbcCapBlock *block, const SbcEvent *start)
{
    const SbcEvent *lead = sbc_lead(start);
    size_t at = sbc_events_from(block->starts, lead->position);
    return at < block->starts.count && block->starts.items[at] == lead;
}

static void demand_scheme(SbcCbe *cbe, const SbcEvent *start, const SbcCapBlock *block)
{
    const char *language = sbc_language(start->message);
    if (!language)
        return; /* a scheme that names none suits them all */
    bool suits = false;
    for (const SbcCapBlock *each = block->event->blocks;
         each < block->event->blocks + block->event->block_count; each++)
        suits |= is_shared(each, start) && sbc_same_language(language, each->info->language);
    /* A scheme can only name a language that has a code of two letters. */
    bool can_tell = suits || (block->info->language && strcspn(block->info->language, "-_") == 2);
    SbcFinding finding = {
        .id = "cap.Data-Coding-Scheme.language",
        .says = "The scheme suits the alert's language",
        .expected = can_tell ? language_words(cbe, block->info) : NULL,
        .actual = can_tell ? language : "the block's language has no code of two letters",
        .result = suits      ? SBC_PASS
                  : can_tell ? SBC_FAIL
                             : SBC_UNCHECKED,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_DATA_CODING_SCHEME,
    };
    sbc_demand(cbe, start, finding)->step_check =
        cbe->trace->settings->languages->len ? "" : "language";
}

static unsigned local_identifier(unsigned number)
{
    SbcIdentifier identifier = sbc_identifier(number);
    return identifier.additional ? identifier.counterpart : number;
}

static void demand_identifier(SbcCbe *cbe, const SbcEvent *start, const SbcCapInfo *info,
                              unsigned number)
{
    const GPtrArray *rules = cbe->trace->settings->cap_identifiers;
    SbcCapIdentifier wanted = sbc_cap_identifier(cbe->arena, info, rules);
    if (!rules->len && (!wanted.identifier || !sbc_is_threat_identifier(local_identifier(number))))
        return;
    const char *place = sbc_cap_place(cbe, info->message, wanted.line);
    SbcFinding finding = {
        .id = "cap.Message-Identifier.value",
        .says = "The identifier is the one that the CAP message calls for",
        .actual = sbc_arena_printf(cbe->arena, "%u", number),
        .advice = rules->len
                      ? NULL
                      : "If the country has a mapping of its own, give -o cap_identifier:RULE",
        .source = rules->len ? NULL : "TS 23.041 9.4.1.2.2",
        .result = local_identifier(number) == local_identifier(wanted.identifier) ? SBC_PASS
                  : rules->len                                                    ? SBC_FAIL
                                                                                  : SBC_WARN,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_MESSAGE_IDENTIFIER,
    };
    unsigned counterpart = sbc_identifier(wanted.identifier).counterpart;
    if (wanted.identifier) {
        finding.expected =
            sbc_arena_printf(cbe->arena, "%u%s, as %s in %s", wanted.identifier,
                             counterpart ? sbc_arena_printf(cbe->arena, " or %u", counterpart) : "",
                             wanted.because, place);
    } else {
        finding.result = SBC_UNCHECKED;
        finding.actual = sbc_arena_printf(cbe->arena, "no rule fits the block in %s", place);
        finding.advice = "Give a -o cap_identifier:RULE that fits the block";
    }
    sbc_demand(cbe, start, finding);
}

static void demand_locality(SbcCbe *cbe, const SbcEvent *start, const SbcCapBlock *block,
                            unsigned number)
{
    const char *local = cbe->trace->settings->local_language;
    SbcIdentifier identifier = sbc_identifier(number);
    if (!local || !identifier.counterpart || !block->info->language)
        return;
    bool suits = false;
    for (const SbcCapBlock *each = block->event->blocks;
         each < block->event->blocks + block->event->block_count; each++)
        suits |=
            is_shared(each, start) && sbc_tag_picks(local, each->info) != identifier.additional;
    sbc_demand(
        cbe, start,
        (SbcFinding){
            .id = "cap.Message-Identifier.language",
            .says =
                "The local language takes the local identifier, and any other the additional one",
            .expected = sbc_arena_printf(cbe->arena, "%u for %s; the local language is %s",
                                         suits ? number : identifier.counterpart,
                                         language_words(cbe, block->info), local),
            .actual = sbc_arena_printf(cbe->arena, "%u", number),
            .source = "TS 23.041 9.4.1.2.2",
            .result = suits ? SBC_PASS : SBC_FAIL,
            .topic = SBC_ABOUT_VALUE,
            .ie = SBC_IE_MESSAGE_IDENTIFIER,
        });
}

/* Whether a setting is given, and does not rule the value out. */
static bool is_among(GPtrArray *given, const char *value)
{
    return given->len &&
           (!value || g_ptr_array_find_with_equal_func(given, value, g_str_equal, NULL));
}

void sbc_demand_content(SbcCbe *cbe, const SbcEvent *start)
{
    const SbcSettings *settings = cbe->trace->settings;
    const SbcCapBlock *block = sbc_pairing_of(cbe->trace->cap, start)->block;
    int64_t identifier = sbc_number(start->message, SBC_IE_MESSAGE_IDENTIFIER);
    if (identifier >= 0) {
        demand_identifier(cbe, start, block->info, (unsigned)identifier);
        demand_locality(cbe, start, block, (unsigned)identifier);
    }
    /* A setting outranks the block, for the starts that comply with it. */
    const SbcContent *content = sbc_content(start->message);
    if (!is_among(settings->languages, sbc_language(start->message)))
        demand_scheme(cbe, start, block);
    if (!is_among(settings->texts, content ? content->text : NULL))
        demand_text(cbe, start, block);
}
