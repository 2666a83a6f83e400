/* A call whose findings depend on shader source. The validator cannot read GLSL, so it gives the host all
 * that those findings need. The host may make them at once, or later in another process. */
#pragma once

#include "validators/check.h"
#include "validators/shader/source.h"

typedef enum BuildKind {
    BUILD_COMPILE,
    BUILD_LINK,
    BUILD_POINTS, /* the first draw of points since the link */
} BuildKind;

/* It borrows all that it points to, and is valid while the host's `check_build` runs. */
struct Build {
    BuildKind kind;
    const Call *call;
    uint64_t frame;
    /* Bits that index the validator's TargetList. A compile or a link comes under the named ones when it is
     * made, and again under `auto` once the driver is known to have taken it. */
    uint32_t targets;
    const Target *live;
    const Object *program; /* null for a compile */
    Source *const *sources;
    size_t source_count; /* 0 for a program that was loaded as a binary */
    bool is_separable;
    bool has_feedback; /* glTransformFeedbackVaryings has named some */
};

typedef enum BuildTargets { UNDER_NAMED, UNDER_AUTO, UNDER_ES } BuildTargets;

/* Fills in the frame and the targets, and passes the build to the host if there are any. */
void build_hand_over(const Check *check, Build build, BuildTargets under);

/* Reports what is wrong under check->target. Returns null, or why the build cannot be checked. */
typedef const char *BuildRules(Check *check, const Build *build, const TargetList *targets);

/* For the host: runs the rules under each of the build's targets, and delivers their findings like any other.
 * The thread needs no context. */
void build_check(ValidatorThread *thread, const Build *build, BuildRules *build_rules);
