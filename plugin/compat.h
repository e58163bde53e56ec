/* Wireshark's headers, and all that differs between its versions 4.0 to 4.6. */
#pragma once

#include <ws_version.h>

#include <cfile.h>
#include <epan/expert.h>
#include <epan/packet.h>
#include <epan/prefs.h>
#include <epan/stat_tap_ui.h>
#include <epan/tap.h>
#include <wsutil/str_util.h>
#if __has_include(<wsutil/plugins.h>) /* Debian leaves it out of 4.0 */
#include <wsutil/plugins.h>
#endif

#include <stdbool.h>
#include <stdlib.h>

#define SBC_WIRESHARK_SINCE(major, minor)                                                          \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if SBC_WIRESHARK_SINCE(4, 4)
typedef bool SbcBoolPreference;
#define SBC_TELEPHONY_MENU REGISTER_TELEPHONY_GROUP_UNSORTED
#else
typedef gboolean SbcBoolPreference;
#define SBC_TELEPHONY_MENU REGISTER_STAT_GROUP_TELEPHONY
#endif

/* The file that is being read, or NULL. Wireshark has no call that gives a dissector the file's
 * comments. In the versions that are known, a session begins with its provider. */
static inline wtap *sbc_wtap_of(const packet_info *pinfo)
{
    const struct packet_provider_data *provider =
        SBC_WIRESHARK_SINCE(4, 7) ? NULL : *(struct packet_provider_data *const *)pinfo->epan;
    return provider ? provider->wth : NULL;
}

/* Makes a stat_tap_init_cb from `bool start(const char *option)`. */
#if SBC_WIRESHARK_SINCE(4, 6)
#define SBC_DEFINE_STAT_INIT(name, start)                                                          \
    static bool name(const char *option, void *data _U_)                                           \
    {                                                                                              \
        return start(option);                                                                      \
    }
#else
#define SBC_DEFINE_STAT_INIT(name, start)                                                          \
    static void name(const char *option, void *data _U_)                                           \
    {                                                                                              \
        if (!start(option))                                                                        \
            exit(EXIT_FAILURE);                                                                    \
    }
#endif
