/* The extensions that are worth suggesting for a target, from extensions.txt. All static. */
#pragma once

#include "validators/target.h"

typedef struct Offer {
    uint16_t extension;
    bool is_common;
    uint8_t gl, es; /* the first version for which it is written, or 0 for none */
    bool core, es1_only, webgl1, webgl2;
} Offer;

/* The best first, which puts the common ones before all others. Ends with EXTENSION_NONE. */
extern const Offer offers[];

/* Whether a driver or browser of that target may have the extension. */
static inline bool offer_suits(const Offer *offer, const Target *target)
{
    if (target->webgl)
        return target->webgl == 1 ? offer->webgl1 : offer->webgl2;
    if (target->es)
        return offer->es && target->version >= offer->es && !(offer->es1_only && target->version >= 20);
    return offer->gl && target->version >= offer->gl && (offer->core || !target->core);
}
