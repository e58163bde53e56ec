#include "net/address.h"

#include <string.h>

#ifdef G_OS_WIN32
#include <ws2tcpip.h>
#else
#include <arpa/inet.h>
#endif

bool sbc_address_equal(const SbcAddress *a, const SbcAddress *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

bool sbc_address_parse(const char *text, SbcAddress *address)
{
    bool is_v6 = strchr(text, ':') != NULL;
    *address = (SbcAddress){ .size = is_v6 ? 16 : 4 };
    return inet_pton(is_v6 ? AF_INET6 : AF_INET, text, address->octets) == 1;
}

void sbc_address_append(GString *out, const SbcAddress *address)
{
    char text[INET6_ADDRSTRLEN] = "unknown address";
    if (address->size > 0)
        inet_ntop(address->size == 16 ? AF_INET6 : AF_INET, address->octets, text, sizeof text);
    g_string_append(out, text);
}
