/* What only Wireshark's window needs. In tshark these do little or nothing.
 *
 * The window keeps what a frame said when it was first filtered, tapped or drawn, but a later
 * frame can change that: the request that gets no answer is the one to blame. So once Wireshark is
 * idle, it is asked to look again. */
#pragma once

#include "compat.h"

#include "report/report.h"

/* What the window may have kept. */
typedef enum {
    SBC_KEPT_FILTER = 1, /* whether a frame passes the display filter */
    SBC_KEPT_TAPS = 2,   /* the rows of an open dialog */
    SBC_KEPT_ROWS = 4,   /* the columns and colours of the packet list */
} SbcKept;

bool sbc_gui_is_present(void);

/* NULL unless a window has a file open. */
const capture_file *sbc_gui_file(void);

/* Whether more frames are to come, from a live capture or a file that is still loading. */
bool sbc_gui_is_reading(void);

/* Shows a message box when it is safe to; in tshark, writes to standard error. */
void sbc_gui_complain(const char *complaint);

/* A first pass begins. `subjects` gives those of the frames so far, or NULL. */
void sbc_gui_begin(const GPtrArray *(*subjects)(void));

/* Notes that something short of the final outcome has gone to these, a set of SbcKept. */
void sbc_gui_note_provisional(unsigned kept);

void sbc_gui_shutdown(void);
