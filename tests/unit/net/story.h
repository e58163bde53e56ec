/* Seeded random traffic between a CBC and its MMEs, and ways of changing how it was captured. */
#pragma once

#include "net/bench.h"

typedef struct {
    SbcTime time;
    Peer from, to;
    unsigned direction; /* twice the association, plus 1 if from the MME */
    Wire *chunks;
    bool has_data;
    uint32_t tsn;   /* if it has data */
    bool gives_tsn; /* it shows a TSN of its own direction: as data, or in a handshake */
    bool acknowledges;
} StoryPacket;

typedef struct {
    GRand *random;
    GArray *packets; /* StoryPacket */
    bool has_handshake, has_sacks;
    unsigned mme_count, message_count;
} Story;

Story *story_new(guint32 seed);
void story_free(Story *story);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Story, story_free)

StoryPacket *story_packet(const Story *story, size_t index);

/* Feeds every packet but those from `skip` to before `resume`. */
Bench *story_play(const Story *story, size_t skip, size_t resume);

/* Feeds the packets bundled, in IP fragments, duplicated and out of order, each by chance. */
Bench *story_play_disturbed(const Story *story);
