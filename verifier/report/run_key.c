#include "report/run_key.h"

#include "report/subject.h"

SbcRunKey sbc_run_key(const SbcSubject *subject, const SbcRun *run)
{
    SbcPart frames = { 0 };
    for (size_t i = 0; i < run->message_count; i++) {
        uint32_t frame = run->messages[i].event->wire->frame;
        if (!run->messages[i].step)
            continue;
        frames.first = frames.first ? MIN(frames.first, frame) : frame;
        frames.last = MAX(frames.last, frame);
    }
    return (SbcRunKey){ frames.last ? frames : sbc_subject_frames(subject),
                        (uint32_t)(run - subject->outcome->runs) + 1 };
}

static bool has_frames(SbcRunKey key, SbcPart frames)
{
    return key.frames.first == frames.first && key.frames.last == frames.last;
}

bool sbc_run_key_names(SbcRunKey key, const SbcSubject *subject, const SbcRun *run)
{
    SbcRunKey own = sbc_run_key(subject, run);
    bool has_number = !key.number || key.number == own.number;
    if (!key.frames.first && !key.frames.last)
        return has_number && !sbc_subject_is_part(subject);
    if (!has_frames(own, key.frames))
        return false;
    const SbcOutcome *outcome = subject->outcome;
    for (size_t i = 0; !has_number && i < outcome->run_count; i++) {
        const SbcRun *other = &outcome->runs[i];
        if (other != run && has_frames(sbc_run_key(subject, other), key.frames))
            return false;
    }
    return true;
}
