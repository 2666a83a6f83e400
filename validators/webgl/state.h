/* The stencil settings, which WebGL wants equal for both faces. They are followed under every target, since
 * any trace can be checked as WebGL. */
#pragma once

#include "api/types.h"

/* A value as it takes effect, with the call that set it or 0. */
typedef struct StencilValue {
    GLuint value;
    uint64_t set_at;
} StencilValue;

typedef enum StencilSetting {
    STENCIL_REFERENCE,
    STENCIL_VALUE_MASK,
    STENCIL_WRITE_MASK,
    STENCIL_SETTING_COUNT
} StencilSetting;

typedef struct StencilState {
    bool enabled;
    bool unknown; /* glPopAttrib may have changed it */
    StencilValue front[STENCIL_SETTING_COUNT], back[STENCIL_SETTING_COUNT];
} StencilState;

typedef struct WebglState {
    StencilState stencil;
} WebglState;
