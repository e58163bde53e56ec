#include "per/type.h"

const char *sbc_type_label(const SbcType *type, uint64_t number)
{
    for (size_t i = 0; type->labels && type->labels[i]; i++) {
        if (i == number)
            return type->labels[i];
    }
    return NULL;
}
