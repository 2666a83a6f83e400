/* ES converts pixels only as its tables say: which `format` and `type` go into which internal format. */
#pragma once

#include "api/formats.h"
#include "validators/target.h"

/* The sized format that pixels make of an unsized one, which must equal `format`. Null when there is none. */
const Format *es_effective_format(GLenum format, GLenum type);

/* Whether an unsized format comes to this one on the target, with some type. */
bool es_can_make(const Target *target, const Format *sized);

/* Whether the combination is in the tables. The target is taken to have the three enums themselves. */
bool es_accepts_pixels(const Target *target, const Format *internal, GLenum format, GLenum type);

/* A format and type that it accepts, for advice. False when there are none. */
bool es_usual_pixels(const Format *internal, GLenum *format, GLenum *type);
