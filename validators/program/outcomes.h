/* What becomes of a compile or a link: the host checks its source, and the driver says whether it took it. */
#pragma once

#include "validators/program/program.h"
#include "validators/shader/build.h"

void hand_over_compile(const Check *check, const Call *call, Source *source, BuildTargets under);
void hand_over_link(const Check *check, const Program *program, BuildKind kind, BuildTargets under);

/* In an `apply`. Each asks the driver, unless that might wait for a parallel build: see ask_awaited_outcome.
 * The shader may be null. */
void await_compile(Check *check, const Shader *shader);
void await_link(Check *check, Program *program);
