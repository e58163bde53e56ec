/* The plugin's entry points. It is a postdissector: it sees every frame after the stock dissectors
 * have had it, and leaves their work as it is. */
#include "config.h"
#include "feed.h"
#include "findings.h"
#include "frame.h"
#include "gui.h"
#include "menu.h"
#include "summary.h"
#include "values.h"

#define EXPORTED __attribute__((visibility("default")))

EXPORTED const char plugin_version[] = SBC_VERSION;
EXPORTED const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
EXPORTED const int plugin_want_minor = WIRESHARK_VERSION_MINOR;
EXPORTED void plugin_register(void);

static int protocol = -1;
static int expert_tap;
static bool has_window;

static const GPtrArray *subjects_so_far(void)
{
    return sbc_session() ? sbc_session_subjects(sbc_session()) : NULL;
}

static void on_open(void)
{
    has_window = sbc_gui_is_present();
    sbc_gui_begin(subjects_so_far);
    sbc_session_end();
}

static void on_shutdown(void)
{
    sbc_session_end();
    sbc_summary_shutdown();
    sbc_gui_shutdown();
    sbc_config_shutdown();
}

/* Who reads what this dissection says, as a set of SbcKept. */
static unsigned readers(const packet_info *pinfo, proto_tree *tree)
{
    if (!expert_tap) /* Wireshark registers it only as the first file opens */
        expert_tap = find_tap_id("expert");
    bool wants_tree =
        proto_field_is_referenced(tree, protocol) || proto_field_is_referenced(tree, proto_expert);
    return (wants_tree ? SBC_KEPT_FILTER : 0U) |
           (have_tap_listener(expert_tap) ? SBC_KEPT_TAPS : 0U) |
           (pinfo->cinfo ? SBC_KEPT_ROWS : 0U);
}

static int dissect(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    /* Not in on_open(), where the window does not yet know the file's name. */
    SbcSession *session = sbc_session() ? sbc_session() : sbc_session_begin();
    bool is_new = sbc_session_feed(session, tvb, pinfo);
    sbc_summary_tap(session, pinfo);

    /* The window's status bar shows the worst expert item of the first pass. */
    unsigned asked_by = readers(pinfo, tree);
    if (!asked_by && !(has_window && is_new))
        return 0;
    SbcDemand demand = { .remarks = asked_by & (SBC_KEPT_FILTER | SBC_KEPT_TAPS),
                         .satisfies = proto_field_is_referenced(tree, sbc_hf[SBC_HF_SATISFIES]) };
    SbcMarks marks = is_new ? sbc_session_live_marks(session, pinfo->num, demand)
                            : sbc_session_final_marks(session, pinfo->num);
    if (marks.first == marks.end)
        return 0;
    if (has_window && !marks.is_final)
        sbc_gui_note_provisional(is_new ? asked_by & ~(unsigned)SBC_KEPT_ROWS : asked_by);
    sbc_frame_show(session, &marks, protocol, tvb, pinfo, asked_by & SBC_KEPT_FILTER ? tree : NULL);
    return (int)tvb_captured_length(tvb);
}

static void register_protocol(void)
{
    protocol = proto_register_protocol("SBc-AP acceptance tests", "sbcheck", "sbcheck");
    sbc_fields_register(protocol);
    sbc_values_register(protocol);
    sbc_findings_register(protocol);
    sbc_config_register(protocol);
    sbc_summary_register();
    sbc_menu_register(protocol);
    register_init_routine(on_open);
    register_cleanup_routine(sbc_session_end);
    register_shutdown_routine(on_shutdown);
    register_postdissector(register_dissector("sbcheck", dissect, protocol));
}

static void hand_off(void)
{
    sbc_feed_handoff(protocol);
}

void plugin_register(void)
{
    static const proto_plugin plugin = { register_protocol, hand_off };
    proto_register_plugin(&plugin);
}

#ifdef WS_PLUGIN_DESC_DISSECTOR
EXPORTED uint32_t plugin_describe(void);

uint32_t plugin_describe(void)
{
    return WS_PLUGIN_DESC_DISSECTOR;
}
#endif
