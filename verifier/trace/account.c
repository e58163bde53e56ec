#include "trace/account.h"

static const struct {
    const char *name, *words;
} classes[] = {
    { "step", "a step" }, { "explained", "explained" },      { "other-alert", "of another alert" },
    { "stray", "stray" }, { "outside", "outside the part" },
};

static unsigned class_of(SbcAccount account)
{
    return (unsigned)(account >= SBC_AS_REPLY) + (account >= SBC_AS_TRIAL) +
           (account >= SBC_AS_NAMELESS) + (account >= SBC_AS_OUTSIDE);
}

const char *sbc_account_name(SbcAccount account)
{
    return classes[class_of(account)].name;
}

const char *sbc_account_words(SbcAccount account)
{
    return classes[class_of(account)].words;
}

const char *sbc_account_reason(SbcAccount account)
{
    static const char *const reasons[] = {
        [SBC_AS_STEP] = "a run takes it",
        [SBC_AS_REPLY] = "it replies to a request",
        [SBC_AS_EARLY_REPLY] = "it replies to a message from before the capture",
        [SBC_AS_REPEAT] = "it repeats an unanswered request",
        [SBC_AS_CELL_NEWS] = "it tells of a restart or failure that no step takes",
        [SBC_AS_RELOAD] = "it reloads an alert after a restart",
        [SBC_AS_LATER_STOP] = "the flow has no further step for this alert",
        [SBC_AS_FURTHER_COPY] = "it takes a step's request to a further MME",
        [SBC_AS_OTHER_CBC] = "it tells of another CBC's alert",
        [SBC_AS_COMPLAINT] = "it complains of a message before it",
        [SBC_AS_TRIAL] = "no step of a run takes it",
        [SBC_AS_OFF_TABLE] = "its identifier is not in the case's table",
        [SBC_AS_EARLIER_ALERT] = "the alert's start is not in the capture",
        [SBC_AS_IGNORED] = "the tester has declared its alert no part of the test",
        [SBC_AS_NAMELESS] = "it names no alert in the capture",
        [SBC_AS_STALE_STOP] = "it stops an alert that is long over, while a like one runs",
        [SBC_AS_STALE_RELOAD] = "it reloads an alert that is over",
        [SBC_AS_UNASKED] = "no request of its alert calls for it",
        [SBC_AS_SURPLUS] = "it changes a run's alert, and no step takes it",
        [SBC_AS_MISCOPY] =
            "it looks like a run's start for a further MME, but has another reference",
        [SBC_AS_LONE_ERROR] = "no message before it calls for it",
        [SBC_AS_UNREADABLE] = "it is no message of SBc-AP that can be read",
        [SBC_AS_OUTSIDE] = "it is not in the part that is judged",
    };
    return reasons[account];
}
