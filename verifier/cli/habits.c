#include "cli/habits.h"

#include <glib.h>
#include <string.h>

typedef struct {
    const char *words; /* each between spaces */
    const char *advice;
} Habit;

static const Habit options[] = {
    { " -i --interface -f -a -b -s -p -D ",
      "sbcheck does not capture; pipe a capture in: tcpdump -i eth0 -U -w - sctp | sbcheck -r -" },
    { " -Y -R --display-filter --read-filter --filter -c ",
      "a filter would look like lost packets; judge a part with --frames A-B or --from TIME, or "
      "leave an alert out with -o ignore:4380" },
    { " -z ",
      "the report is the statistics; -q gives the headlines, and -T csv a table of findings" },
    { " -d --decode-as ", "name another SCTP port with -o port:5000, or a UDP port that carries "
                          "SCTP with -o udp_port:9900" },
    { " -e -E -O -x -P ",
      "--messages shows the decoded messages, and with -T json their bytes too" },
    { " -n -N -2 -l ", "sbcheck resolves no names and needs no second pass; leave it out" },
    { " -C ", "give a lab's settings with --profile FILE" },
    { " -F ", "-w always writes pcapng" },
    { " --case --test --testcase --test-case ", "name the test case with --tc ID" },
    { " --html --pdf ", "give --report FILE.html, or -T html; a browser prints it as PDF" },
    { " --json ", "give -T json, or --report FILE.json" },
    { " --junit --xml ", "give -T junit, or --report FILE.xml" },
    { " --csv ", "give -T csv, or --report FILE.csv" },
    { " --markdown --md ", "give -T markdown, or --report FILE.md" },
    { " --output --out ", "give --report FILE, whose extension names the format" },
    { NULL, NULL },
};

static const Habit formats[] = {
    { " fields tabs psml ", "-T csv gives a table of findings" },
    { " pdml ek jsonraw ", "--messages -T json gives the decoded messages" },
    { " pdf ps ", "write -T html, and print that from a browser" },
    { NULL, NULL },
};

static const Habit keys[] = {
    { " tc tc_list case test_case ", "name the test case with --tc ID" },
    { " iteration ", "give --iteration N" },
    { " frames ", "give --frames A-B" },
    { " from to ", "give --from TIME and --to TIME" },
    { " strict ", "give --strict" },
    { " profile ", "give --profile FILE" },
    { " rules ", "give --rules DIR" },
    { NULL, NULL },
};

static const char *advice_for(const Habit *habits, const char *word)
{
    g_autofree char *spaced = g_strdup_printf(" %s ", word);
    while (habits->words && !strstr(habits->words, spaced))
        habits++;
    return habits->advice;
}

const char *sbc_habit_of_option(const char *typed)
{
    return advice_for(options, typed);
}

const char *sbc_habit_of_format(const char *name)
{
    return advice_for(formats, name);
}

const char *sbc_habit_plain_key(const char *key)
{
    static const char prefix[] = "sbcheck.";
    return g_str_has_prefix(key, prefix) ? key + strlen(prefix) : key;
}

const char *sbc_habit_of_key(const char *key)
{
    if (strchr(key, '.'))
        return "Wireshark's preferences do not apply here, and --help lists the settings";
    return advice_for(keys, key);
}
