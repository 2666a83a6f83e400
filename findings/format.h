/* Findings as text for people and as JSON. */
#pragma once

#include "validators/finding.h"
#include "validators/target.h"

/* Where a finding was made. It borrows its parts. */
typedef struct Origin {
    const SiteFact *site; /* or null */
    List backtrace;       /* SiteFact */
} Origin;

/* The part of a path after its last slash. */
const char *path_base(const char *path);

/* "blur_pass (blur.c:88)", "blur_pass (game+0x1a2b)" or "game+0x1a2b". Safe for a terminal. */
void format_site(Text *text, const SiteFact *site);

/* "GL_INVALID_ENUM or GL_INVALID_VALUE" */
void format_codes(Text *text, Codes codes);

/* All the lines of a finding, each with its newline. */
void format_finding(Text *text, const Finding *finding, Origin origin, bool colour);

/* The members of a finding's JSON object, without the braces. */
void format_finding_members(Text *text, const Finding *finding, Origin origin, const TargetList *targets);
