/* What a replay tells of each draw of one frame: its picture, its own pixels, and the verdict of `glvet why`.
 */
#pragma once

#include <cJSON.h>
#include <stdint.h>

/* Adds "replay" and "notes" to the frame's part of the page's data. */
void frame_replay(const char *trace, uint64_t frame, uint64_t seconds, cJSON *json);
