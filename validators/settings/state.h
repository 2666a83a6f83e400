/* The settings of blending that a draw can fail for. */
#pragma once

#include <stdint.h>

/* A bit for each draw buffer, and the last call that set any. */
typedef struct BlendSetting {
    uint32_t buffers;
    uint64_t set_at;
} BlendSetting;

typedef struct BlendState {
    BlendSetting enabled, second_source, advanced;
} BlendState;
