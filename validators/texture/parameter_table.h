/* The parameters of textures and samplers, their values, and who has each. All static. */
#pragma once

#include "validators/texture/state.h"

/* An enum that some targets accept. A list of them ends with END_OF_CHOICES. */
typedef struct Choice {
    GLenum value;
    Feature feature;
} Choice;

#define END_OF_CHOICES                                                                                       \
    {                                                                                                        \
        .value = GL_INVALID_INDEX                                                                            \
    }

/* Null when the list lacks the value. */
const Choice *choice_find(const Choice *choices, GLenum value);

typedef enum ValueRange { ANY_VALUE, NOT_NEGATIVE, AT_LEAST_ONE, DRIVER_DECIDES } ValueRange;

typedef struct TextureParameter {
    GLenum name;
    Feature feature;
    const Choice *choices; /* for an enum */
    ValueRange range;      /* for a number */
    bool of_samplers;      /* it is sampler state */
    bool four_values;
    bool read_only;
} TextureParameter;

/* Null for what is no parameter. */
const TextureParameter *texture_parameter_find(GLenum name);

/* SETTING_COUNT for a parameter that no rule depends on. */
SettingId setting_find(GLenum name);

/* What glGetTexLevelParameter takes. */
extern const Choice level_parameters[];
