#include "tools/glsl/judge.h"

#include <stdlib.h>

#include "api/memory.h"

struct Judge {
    Judgement judgement;
};

Judge *judge_create(void)
{
    Judge *judge = allocate(1, sizeof *judge);
    judge->judgement = (Judgement){VERDICT_NOT_CHECKED, "glslang is missing"};
    return judge;
}

void judge_destroy(Judge *judge)
{
    free(judge);
}

bool has_shading_language(const Target *target)
{
    return target_has(target, &(Feature){.gl = 20, .es = 20, .extensions = {EXTENSION_ARB_shader_objects}});
}

const Judgement *judge_shader(Judge *judge, const Target *target, const ShaderSource *source)
{
    (void)target, (void)source;
    return &judge->judgement;
}

const Judgement *judge_link(Judge *judge, const Target *target, const ShaderSource *sources, size_t count,
                            bool separable)
{
    (void)target, (void)sources, (void)count, (void)separable;
    return &judge->judgement;
}
