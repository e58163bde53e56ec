/* The statements of a scenario. */
#include "scenario/language.h"

#include "base/encoding.h"
#include "base/error.h"
#include "base/text.h"
#include "net/net.h"

#include <string.h>

enum {
    LARGEST_FILE = 16 << 20,
    ETHERNET_MTU = 1500,
};

/* Longer than the judge waits for a missing message, unless it is told otherwise. */
#define DEFAULT_TAIL (15 * SBC_SECOND)

typedef struct {
    const char *name;
    SbcScenarioMessage start;
} Alert;

typedef struct {
    SbcScenario *scenario;
    GArray *alerts;           /* the first is nameless, and serves until one is declared */
    unsigned alert;           /* the last one declared or named */
    SbcScenarioMessage usual; /* has the PPID and the MTU in force */
    bool ended;
    unsigned line;
    struct {
        unsigned line; /* 0 outside a block */
        size_t first;
        uint32_t rounds;
        SbcTime every;
    } block;
    GError **error;
} Parser;

static SbcTime now(const Parser *parser)
{
    size_t count = parser->scenario->messages->len;
    return count ? sbc_scenario_message(parser->scenario, count - 1)->time : 0;
}

static bool parse_time(const Parser *parser, const char *word, SbcTime *time)
{
    bool relative = *word == '+';
    if (!sbc_parse_seconds(word + relative, time, parser->error))
        return false;
    *time += relative ? now(parser) : 0;
    if (*time > SBC_LONGEST_SCENARIO)
        return sbc_fail(parser->error, "a scenario can last at most a year");
    return *time >= now(parser) ||
           sbc_fail(parser->error,
                    "%s s is before the last message, at %g s; did you mean \"+%s\"?", word,
                    sbc_seconds(now(parser)), word);
}

static int find_alert(const Parser *parser, const char *name, GError **error)
{
    return sbc_look_up(name, parser->alerts->data, parser->alerts->len, sizeof(Alert), "an alert",
                       error);
}

static Alert *alert_at(const Parser *parser, unsigned index)
{
    return &g_array_index(parser->alerts, Alert, index);
}

static bool parse_link(const Parser *parser, const char *a, const char *b,
                       SbcScenarioMessage *message)
{
    return sbc_scenario_name_node(parser->scenario, a, &message->from, parser->error) &&
           sbc_scenario_name_node(parser->scenario, b, &message->to, parser->error) &&
           sbc_scenario_connect(parser->scenario, message->from, message->to, parser->error);
}

/* Messages */

enum {
    RAW = SBC_UNKNOWN_MESSAGE,
    ABORT,
};

static const char *const message_names[] = {
    [SBC_START_REQUEST] = "start",
    [SBC_START_RESPONSE] = "start-response",
    [SBC_START_INDICATION] = "start-indication",
    [SBC_STOP_REQUEST] = "stop",
    [SBC_STOP_RESPONSE] = "stop-response",
    [SBC_STOP_INDICATION] = "stop-indication",
    [SBC_ERROR_INDICATION] = "error-indication",
    [SBC_RESTART_INDICATION] = "restart-indication",
    [SBC_FAILURE_INDICATION] = "failure-indication",
    [RAW] = "raw",
    [ABORT] = "abort",
};

static const char *const s1_message_names[] = {
    [SBC_S1_START_REQUEST] = "start",
    [SBC_S1_START_RESPONSE] = "start-response",
    [SBC_S1_KILL_REQUEST] = "stop",
    [SBC_S1_KILL_RESPONSE] = "stop-response",
    [SBC_S1_RESTART_INDICATION] = "restart-indication",
    [SBC_S1_FAILURE_INDICATION] = "failure-indication",
    [SBC_S1_SETUP_REQUEST] = "setup",
    [SBC_S1_SETUP_RESPONSE] = "setup-response",
    [SBC_S1_SETUP_FAILURE] = "setup-failure",
    [SBC_S1_UPDATE_REQUEST] = "update",
    [SBC_S1_UPDATE_ACKNOWLEDGE] = "update-response",
    [SBC_S1_UPDATE_FAILURE] = "update-failure",
    [SBC_S1_UNKNOWN_MESSAGE] = "raw",
    [SBC_S1_UNKNOWN_MESSAGE + 1] = "abort",
};

/* Gives the message its kind. Returns RAW, ABORT, less for one that has IEs, or -1. */
static int parse_kind(const Parser *parser, const char *word, SbcScenarioMessage *message)
{
    if (sbc_scenario_node(parser->scenario, message->from)->party == SBC_ENB ||
        sbc_scenario_node(parser->scenario, message->to)->party == SBC_ENB) {
        int kind = SBC_LOOK_UP(word, s1_message_names, "a message of S1AP", parser->error);
        if (kind >= 0)
            sbc_set_s1_kind(message, (SbcS1Kind)MIN(kind, SBC_S1_UNKNOWN_MESSAGE));
        return kind < SBC_S1_UNKNOWN_MESSAGE ? MIN(kind, 0) : RAW + kind - SBC_S1_UNKNOWN_MESSAGE;
    }
    int kind = (int)sbc_kind_named(word);
    if (kind == SBC_UNKNOWN_MESSAGE)
        kind = SBC_LOOK_UP(word, message_names, "a message", parser->error);
    if (kind >= 0)
        sbc_set_kind(message, (SbcKind)MIN(kind, RAW));
    return kind;
}

static bool parse_ies(Parser *parser, SbcScenarioMessage *message, char **words)
{
    int named = *words ? find_alert(parser, *words, NULL) : -1;
    if (named >= 0)
        parser->alert = (unsigned)named;
    const SbcScenarioMessage *alert = &alert_at(parser, parser->alert)->start;
    words += named >= 0;
    if (message->s1ap ? !sbc_complete_s1_message(parser->scenario, message,
                                                 named >= 0 ? alert : NULL, words, parser->error)
                      : !sbc_complete_message(parser->scenario, message, alert, named >= 0, words,
                                              parser->error))
        return false;
    g_autoptr(GBytes) pdu = sbc_scenario_encode(message, parser->error);
    return pdu;
}

static bool parse_raw(const Parser *parser, SbcScenarioMessage *message, char **words)
{
    const char *hex = *words ? *words : "";
    message->raw = sbc_parse_hex(parser->scenario, hex, &message->raw_size, parser->error);
    if (message->raw && message->raw_size == 0)
        return sbc_fail(parser->error, "raw needs the PDU's octets, in hexadecimal");
    if (!message->raw || !sbc_apply_words(parser->scenario, message, words + 1, parser->error))
        return false;
    return message->field_count == 0 || sbc_fail(parser->error, "a raw PDU takes no IEs");
}

static bool parse_message(Parser *parser, char **words)
{
    if (g_strv_length(words) < 5 || !g_str_equal(words[2], ">"))
        return sbc_fail(parser->error, "write a message as: TIME SENDER > RECEIVER MESSAGE ...");
    if (parser->ended)
        return sbc_fail(parser->error, "no message can follow the end");
    SbcScenarioMessage message = parser->usual;
    message.line = parser->line;
    if (!parse_time(parser, words[0], &message.time) ||
        !parse_link(parser, words[1], words[3], &message))
        return false;
    int kind = parse_kind(parser, words[4], &message);
    if (kind < 0)
        return false;
    message.aborts = kind == ABORT;
    bool ok = kind == RAW     ? parse_raw(parser, &message, words + 5)
              : kind == ABORT ? !words[5] || sbc_fail(parser->error, "nothing follows abort")
                              : parse_ies(parser, &message, words + 5);
    if (ok)
        g_array_append_val(parser->scenario->messages, message);
    return ok;
}

/* Other statements: each gets the words from its own name on. */

static bool parse_alert(Parser *parser, char **words)
{
    SbcIeKey key;
    if (!g_ascii_isalpha(*words[1]) || strpbrk(words[1], "=/") ||
        sbc_find_ie_key(SBC_START_REQUEST, words[1], &key))
        return sbc_fail(parser->error,
                        "\"%s\" cannot be an alert's name: put a word of your own "
                        "first",
                        words[1]);
    if (find_alert(parser, words[1], NULL) >= 0)
        return sbc_fail(parser->error, "there already is an alert \"%s\"", words[1]);
    unsigned index = parser->alerts->len;
    Alert alert = { sbc_arena_strdup(parser->scenario->arena, words[1]),
                    sbc_default_alert(parser->scenario, index) };
    words += 2;
    if (words[0] && words[1] && g_str_equal(words[0], "like")) {
        int model = find_alert(parser, words[1], parser->error);
        if (model < 0)
            return false;
        const SbcEncodedIe *serial = sbc_scenario_field(&alert.start, SBC_IE_SERIAL_NUMBER);
        alert.start = alert_at(parser, (unsigned)model)->start;
        alert.start.alert = index;
        sbc_scenario_put(parser->scenario, &alert.start, serial);
        words += 2;
    }
    if (!sbc_apply_words(parser->scenario, &alert.start, words, parser->error))
        return false;
    if (alert.start.lost || alert.start.unacked || alert.start.ppid || alert.start.mtu)
        return sbc_fail(parser->error, "an alert has only IEs and a text: how it travels is said "
                                       "on a message's line");
    g_array_append_val(parser->alerts, alert);
    parser->alert = index;
    return true;
}

static bool parse_node(Parser *parser, char **words)
{
    unsigned known = parser->scenario->nodes->len, node;
    if (!sbc_scenario_name_node(parser->scenario, words[1], &node, parser->error))
        return false;
    if (node < known)
        return sbc_fail(parser->error, "give %s its address before its first use", words[1]);
    return sbc_address_parse(words[2], &sbc_scenario_node(parser->scenario, node)->address) ||
           sbc_fail(parser->error, "\"%s\" is not an IP address", words[2]);
}

static bool parse_connect(Parser *parser, char **words)
{
    SbcScenarioMessage ends;
    return parse_link(parser, words[1], words[2], &ends);
}

static bool parse_usual(Parser *parser, char **words)
{
    g_autofree char *word = g_strconcat(words[0], "=", words[1], NULL);
    return sbc_apply_words(parser->scenario, &parser->usual, (char *[]){ word, NULL },
                           parser->error);
}

static bool parse_plmn(Parser *parser, char **words)
{
    if (!sbc_plmn_parse(words[1], &parser->scenario->plmn))
        return sbc_fail(parser->error, "\"%s\" is not a PLMN: write it like 001-01", words[1]);
    alert_at(parser, 0)->start = sbc_default_alert(parser->scenario, 0);
    return true;
}

static bool parse_port(Parser *parser, char **words)
{
    uint32_t port;
    bool ok = sbc_parse_count(words[1], UINT16_MAX, &port, parser->error);
    parser->scenario->port = (uint16_t)port;
    return ok;
}

static bool parse_no_handshake(Parser *parser, G_GNUC_UNUSED char **words)
{
    parser->scenario->handshake = false;
    return true;
}

static bool parse_end(Parser *parser, char **words)
{
    if (parser->block.line)
        return sbc_fail(parser->error, "\"end\" ends the capture; a block ends with \"done\"");
    parser->ended = true;
    return parse_time(parser, words[1], &parser->scenario->end);
}

static bool parse_repeat(Parser *parser, char **words)
{
    if (parser->block.line)
        return sbc_fail(parser->error, "the block of line %u is not done yet", parser->block.line);
    if (words[2] && (!g_str_equal(words[2], "every") || !words[3]))
        return sbc_fail(parser->error, "write it as: repeat COUNT [every SECONDS]");
    parser->block.line = parser->line;
    parser->block.first = parser->scenario->messages->len;
    parser->block.every = 0;
    if (!sbc_parse_count(words[1], UINT32_MAX, &parser->block.rounds, parser->error))
        return false;
    if (parser->block.rounds == 0)
        return sbc_fail(parser->error, "a block runs at least once");
    return !words[2] || sbc_parse_seconds(words[3], &parser->block.every, parser->error);
}

static bool parse_done(Parser *parser, G_GNUC_UNUSED char **words)
{
    if (!parser->block.line)
        return sbc_fail(parser->error, "\"done\" has no \"repeat\" before it");
    parser->block.line = 0;
    return sbc_repeat(parser->scenario, parser->block.first, parser->block.rounds,
                      parser->block.every, parser->error);
}

static bool parse_expect(Parser *parser, char **words)
{
    static const char *const verdicts[] = { "pass", "fail", "inconclusive" };
    static const char *const keys[] = { "frame", "option", "iteration", "check" };
    SbcExpectation *expected = &parser->scenario->expected;
    unsigned *numbers[] = { &expected->frame, &expected->option, &expected->iteration };
    int verdict = SBC_LOOK_UP(words[1], verdicts, "a verdict", parser->error);
    if (verdict < 0)
        return false;
    expected->verdict = verdicts[verdict];
    for (words += 2; *words; words++) {
        char *value = strchr(*words, '=');
        if (!value)
            return sbc_fail(parser->error, "\"%s\" needs a key, as in check=%s", *words, *words);
        *value++ = '\0';
        int key = SBC_LOOK_UP(*words, keys, "something to expect", parser->error);
        if (key == G_N_ELEMENTS(numbers))
            expected->check = sbc_arena_strdup(parser->scenario->arena, value);
        else if (key < 0 || !sbc_parse_count(value, UINT32_MAX, numbers[key], parser->error))
            return false;
    }
    return true;
}

static const struct {
    const char *name;
    const char *arguments;
    unsigned least, most;
    bool (*parse)(Parser *parser, char **words);
} statements[] = {
    { "alert", " NAME [like NAME] [WORD]...", 1, UINT_MAX, parse_alert },
    { "node", " NAME ADDRESS", 2, 2, parse_node },
    { "connect", " NODE MME", 2, 2, parse_connect },
    { "ppid", " NUMBER", 1, 1, parse_usual },
    { "mtu", " OCTETS", 1, 1, parse_usual },
    { "plmn", " MCC-MNC", 1, 1, parse_plmn },
    { "port", " NUMBER", 1, 1, parse_port },
    { "no-handshake", "", 0, 0, parse_no_handshake },
    { "end", " TIME", 1, 1, parse_end },
    { "repeat", " COUNT [every SECONDS]", 1, 3, parse_repeat },
    { "done", "", 0, 0, parse_done },
    { "expect", " VERDICT [KEY=VALUE]...", 1, UINT_MAX, parse_expect },
};

static bool parse_statement(Parser *parser, char **words)
{
    if (*words[0] == '+' || g_ascii_isdigit(*words[0]) || (words[1] && *words[1] == '>'))
        return parse_message(parser, words);
    int index = SBC_LOOK_UP(words[0], statements, "a statement or a time", parser->error);
    if (index < 0)
        return false;
    unsigned count = g_strv_length(words) - 1;
    if (count < statements[index].least || count > statements[index].most)
        return sbc_fail(parser->error, "write it as: %s%s", words[0], statements[index].arguments);
    return statements[index].parse(parser, words);
}

/* FNV-1a, over words so that comments and layout do not change the capture. */
static void stir(uint32_t *seed, char *const *words)
{
    for (; *words; words++) {
        for (size_t i = 0, size = strlen(*words) + 1; i < size; i++)
            *seed = (*seed ^ (uint8_t)(*words)[i]) * 16777619U;
    }
}

static bool parse_all(Parser *parser, const char *text)
{
    for (SbcLines lines = { text, 1 }; *lines.next;) {
        parser->line = lines.line;
        g_auto(GStrv) words = sbc_lines_next(&lines, parser->error);
        if (!words)
            return false;
        stir(&parser->scenario->seed, words);
        if (*words && !parse_statement(parser, words))
            return false;
    }
    if (parser->block.line) {
        parser->line = parser->block.line;
        return sbc_fail(parser->error, "this block lacks its \"done\"");
    }
    if (parser->scenario->links->len == 0)
        return sbc_fail(parser->error, "the scenario has no message and no association");
    if (!parser->ended)
        parser->scenario->end = now(parser) + DEFAULT_TAIL;
    return true;
}

SbcScenario *sbc_scenario_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(SbcScenario) scenario = sbc_scenario_new();
    g_autoptr(GArray) alerts = g_array_new(FALSE, FALSE, sizeof(Alert));
    g_autoptr(GError) cause = NULL;
    Alert nameless = { "", sbc_default_alert(scenario, 0) };
    g_array_append_val(alerts, nameless);
    Parser parser = {
        .scenario = scenario,
        .alerts = alerts,
        .usual = { .ppid = SBC_PPID, .mtu = ETHERNET_MTU },
        .line = 1,
        .error = &cause,
    };
    if (parse_all(&parser, text))
        return g_steal_pointer(&scenario);
    g_autofree char *line = g_strdup_printf("%s:%u: %s", name, parser.line, cause->message);
    g_autofree char *shown = sbc_printable(line);
    sbc_fail(error, "%s", shown);
    return NULL;
}

SbcScenario *sbc_scenario_read(const char *path, GError **error)
{
    g_autofree char *text = sbc_read_text(path, LARGEST_FILE, NULL, error);
    return text ? sbc_scenario_parse(path, text, error) : NULL;
}
