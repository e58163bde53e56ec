/* The types of the settings' values: how each is read from its text, ordered and shown. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* How a member of SbcSettings holds its values, and what a higher rank does to them. */
typedef enum {
    SBC_HELD_ALONE,    /* the value itself, which is replaced */
    SBC_HELD_SORTED,   /* a GArray of distinct values, which is replaced */
    SBC_HELD_IN_ORDER, /* a GPtrArray of strings, which is replaced */
    SBC_HELD_BY_NAME,  /* a GArray of SbcNamedValue, which add up name by name */
} SbcHolding;

typedef struct {
    SbcHolding holding;
    size_t size; /* of one value */
    /* Gets valid UTF-8 that is not blank. Writes nothing on failure; the error quotes the text. */
    bool (*parse)(const char *text, void *value, GError **error);
    /* As `parse` reads it; nothing for a value that is unset. */
    void (*append)(GString *out, const void *value);
    GCompareFunc compare; /* of sorted values */
    bool is_prose;        /* the text is one value, whatever commas and spaces it holds */
} SbcSettingType;

extern const SbcSettingType sbc_setting_period;     /* int64_t */
extern const SbcSettingType sbc_setting_broadcasts; /* int64_t */
extern const SbcSettingType sbc_setting_scope;      /* unsigned */
extern const SbcSettingType sbc_setting_duration;   /* SbcTime */
extern const SbcSettingType sbc_setting_cells;      /* SbcPlace */
extern const SbcSettingType sbc_setting_tais;       /* SbcPlace */
extern const SbcSettingType sbc_setting_addresses;  /* SbcAddress */
extern const SbcSettingType sbc_setting_ports;      /* uint16_t */
extern const SbcSettingType sbc_setting_alerts;     /* SbcAlertPattern */
extern const SbcSettingType sbc_setting_attempts;   /* SbcAttemptRule */
extern const SbcSettingType sbc_setting_switch;     /* SbcSwitch */
extern const SbcSettingType sbc_setting_distance;   /* double */
extern const SbcSettingType sbc_setting_path;       /* const char *, which lasts */
extern const SbcSettingType sbc_setting_tag;        /* likewise */
extern const SbcSettingType sbc_setting_cap_field;  /* likewise */
extern const SbcSettingType sbc_setting_cap_fields;
extern const SbcSettingType sbc_setting_cap_rules;
extern const SbcSettingType sbc_setting_tags;
extern const SbcSettingType sbc_setting_texts;
extern const SbcSettingType sbc_setting_names;
extern const SbcSettingType sbc_setting_languages;
extern const SbcSettingType sbc_setting_waivers;
extern const SbcSettingType sbc_setting_labels;
extern const SbcSettingType sbc_setting_results;

typedef enum {
    SBC_ATTEMPTS_UNSET,
    SBC_ATTEMPTS_ALL,    /* a failure stands */
    SBC_ATTEMPTS_LATEST, /* a later pass closes it */
} SbcAttemptRule;

typedef enum {
    SBC_SWITCH_UNSET,
    SBC_SWITCH_ON,
    SBC_SWITCH_OFF,
} SbcSwitch;

/* The alerts that have an identifier, or only the one that has a serial number too. */
typedef struct {
    int32_t identifier;
    int32_t serial; /* or SBC_UNSET */
} SbcAlertPattern;

typedef struct {
    char *name, *value;
} SbcNamedValue;

enum {
    SBC_UNSET = -1,
};
