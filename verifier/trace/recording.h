/* The SBc-AP messages of one capture, decoded once and kept for judging. */
#pragma once

#include "net/net.h"
#include "sbcap/message.h"
#include "settings/settings.h"
#include "trace/s1_recording.h"

typedef struct SbcRecording SbcRecording;

/* Only the ports and `s1ap` are taken from the settings. */
SbcRecording *sbc_recording_new(const SbcSettings *settings);
void sbc_recording_free(SbcRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcRecording, sbc_recording_free)

/* Where to feed the frames. The recording owns it. */
SbcNet *sbc_recording_net(SbcRecording *recording);

/* NULL if S1AP is not read. */
const SbcS1Recording *sbc_recording_s1(const SbcRecording *recording);

/* The messages so far, in the order in which they were completed. The bytes last as long as the
 * recording. */
size_t sbc_recording_count(const SbcRecording *recording);
const SbcNetMessage *sbc_recording_message(const SbcRecording *recording, size_t index);

/* Decodes the messages that are not yet decoded, after which each can be had in that form. */
void sbc_recording_decode(SbcRecording *recording);
const SbcMessage *sbc_recording_decoded(const SbcRecording *recording, size_t index);
