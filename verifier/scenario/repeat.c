/* Repeats a block of messages. */
#include "scenario/language.h"

#include "base/error.h"
#include "cbs/meaning.h"

enum {
    MOST_MESSAGES = 4000000,
    MESSAGE_CODES = 1024,
};

static int serial_of(const SbcScenarioMessage *message)
{
    const SbcEncodedIe *field = sbc_scenario_field(message, SBC_IE_SERIAL_NUMBER);
    return field && field->size == 2 ? field->octets[0] << 8 | field->octets[1] : -1;
}

/* How many message codes lie from the block's lowest to its highest. */
static unsigned code_span(const SbcScenario *scenario, size_t first)
{
    unsigned least = MESSAGE_CODES, most = 0;
    for (size_t i = first; i < scenario->messages->len; i++) {
        int serial = serial_of(sbc_scenario_message(scenario, i));
        if (serial < 0)
            continue;
        least = MIN(least, sbc_serial_code((unsigned)serial));
        most = MAX(most, sbc_serial_code((unsigned)serial));
    }
    return least <= most ? most - least + 1 : 0;
}

/* The message code carries over into the update number, which gives 16,384 serial numbers. */
static void advance_serial(SbcScenario *scenario, SbcScenarioMessage *message, unsigned codes)
{
    if (serial_of(message) < 0)
        return;
    unsigned serial = (unsigned)serial_of(message);
    unsigned code = sbc_serial_code(serial) + codes;
    serial = sbc_serial_scope(serial) << 14 | code % MESSAGE_CODES << 4 |
             sbc_serial_update(serial + code / MESSAGE_CODES);
    uint8_t octets[] = { (uint8_t)(serial >> 8), (uint8_t)serial };
    sbc_put_built(scenario, message,
                  &(SbcEncodedIe){ .id = SBC_IE_SERIAL_NUMBER, .octets = octets, .size = 2 });
}

bool sbc_repeat(SbcScenario *scenario, size_t first, unsigned rounds, SbcTime every, GError **error)
{
    size_t count = scenario->messages->len - first;
    if (count == 0)
        return sbc_fail(error, "the block has no messages");
    SbcTime last = sbc_scenario_message(scenario, first + count - 1)->time;
    SbcTime length = last - sbc_scenario_message(scenario, first)->time;
    if (every == 0)
        every = length + SBC_SECOND;
    if (every < length)
        return sbc_fail(error, "the block takes %g s, so it cannot start every %g s",
                        sbc_seconds(length), sbc_seconds(every));
    if (first + (uint64_t)count * rounds > MOST_MESSAGES)
        return sbc_fail(error, "a scenario can have at most %d messages", MOST_MESSAGES);
    if (rounds - 1 > (SBC_LONGEST_SCENARIO - last) / every)
        return sbc_fail(error, "a scenario can last at most a year");

    unsigned span = code_span(scenario, first);
    for (unsigned round = 1; round < rounds; round++) {
        for (size_t i = first; i < first + count; i++) {
            SbcScenarioMessage message = *sbc_scenario_message(scenario, i);
            message.time += every * round;
            advance_serial(scenario, &message, span * round);
            g_array_append_val(scenario->messages, message);
        }
    }
    return true;
}
