#include "per/envelope.h"

#include "base/error.h"
#include "per/writer.h"

static size_t count_fields(const GPtrArray *ies, bool extension)
{
    size_t count = 0;
    for (unsigned i = 0; i < ies->len; i++) {
        const SbcEncodedIe *field = ies->pdata[i];
        count += field->extension == extension;
    }
    return count;
}

static bool write_container(SbcPerWriter *body, const GPtrArray *ies, bool extension)
{
    /* Only the extensions cannot be empty, so their count is sent less one. */
    if (!sbc_write_number(body, count_fields(ies, extension) - extension, UINT16_MAX))
        return false;
    for (unsigned i = 0; i < ies->len; i++) {
        const SbcEncodedIe *field = ies->pdata[i];
        if (field->extension != extension)
            continue;
        sbc_write_bits(body, field->id, 16);
        sbc_write_bits(body, field->criticality, 2);
        sbc_write_open(body, field->octets, field->size);
    }
    return true;
}

static bool write_body(SbcPerWriter *body, const SbcMessageSpec *message, const GPtrArray *ies,
                       GError **error)
{
    bool has_extensions = count_fields(ies, true) > 0;
    if (has_extensions && message->only_ies)
        return sbc_fail(error, "%s has no place for extensions", message->name);
    sbc_write_bits(body, has_extensions, 2); /* after the extension bit */
    if (!write_container(body, ies, false) || (has_extensions && !write_container(body, ies, true)))
        return sbc_fail(error, "a message cannot have more than %d IEs", UINT16_MAX);
    return true;
}

GBytes *sbc_write_pdu(const SbcMessageSpec *message, const SbcEnvelope *envelope,
                      const GPtrArray *ies, GError **error)
{
    g_auto(SbcPerWriter) body = sbc_writer_new();
    if (!write_body(&body, message, ies, error))
        return NULL;
    g_auto(SbcPerWriter) pdu = sbc_writer_new();
    sbc_write_bits(&pdu, envelope->choice, 3); /* with its extension bit */
    sbc_write_number(&pdu, envelope->procedure, UINT8_MAX);
    sbc_write_bits(&pdu, envelope->criticality, 2);
    sbc_write_open(&pdu, body.octets->data, body.octets->len);
    return g_bytes_new(pdu.octets->data, pdu.octets->len);
}
