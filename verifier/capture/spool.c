#include "capture/spool.h"

#include "base/system.h"

#include <errno.h>
#include <unistd.h>

void sbc_spool_add(SbcSpool *spool, const uint8_t *data, size_t size)
{
    if (!spool->is_begun) {
        int descriptor = sbc_open_scratch();
        *spool = (SbcSpool){ true, descriptor, descriptor < 0 ? errno : 0 };
    }
    while (spool->error == 0 && size > 0) {
        ssize_t written = write(spool->descriptor, data, (unsigned)size);
        if (written >= 0) {
            data += written;
            size -= (size_t)written;
        } else if (errno != EINTR) {
            spool->error = errno;
        }
    }
}

void sbc_spool_clear(SbcSpool *spool)
{
    if (spool->is_begun && spool->descriptor >= 0)
        close(spool->descriptor);
    *spool = (SbcSpool){ 0 };
}
