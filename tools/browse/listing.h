/* A call as one line of a listing. */
#pragma once

#include "api/call.h"
#include "api/text.h"

/* Adds "186 glGetError() = GL_NO_ERROR", with the driver's error if there was one, and no newline. */
void listing_add_call(Text *line, const Call *call, bool colour);
