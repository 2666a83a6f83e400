/* What may stand between glBegin and glEnd. GL 1.1 §2.6.3; GL 4.6 compatibility §10.7.5. */
#include "validators/core/core.h"
#include "validators/core/prefixes.h"

static FunctionClass vertex_functions = {
    "Vertex2 Vertex3 Vertex4 VertexP2 VertexP3 VertexP4 Color3 Color4 ColorP3 ColorP4 SecondaryColor3 "
    "SecondaryColorP3 Indexd Indexf Indexi Indexs Indexub Indexx Normal3 NormalP3 TexCoord1 TexCoord2 "
    "TexCoord3 "
    "TexCoord4 TexCoordP1 TexCoordP2 TexCoordP3 TexCoordP4 MultiTexCoord1 MultiTexCoord2 MultiTexCoord3 "
    "MultiTexCoord4 MultiTexCoordP1 MultiTexCoordP2 MultiTexCoordP3 MultiTexCoordP4 VertexAttrib1 "
    "VertexAttrib2 "
    "VertexAttrib3 VertexAttrib4 VertexAttribI1 VertexAttribI2 VertexAttribI3 VertexAttribI4 VertexAttribL1 "
    "VertexAttribL2 VertexAttribL3 VertexAttribL4 VertexAttribP1 VertexAttribP2 VertexAttribP3 "
    "VertexAttribP4 "
    "VertexAttribs FogCoordd FogCoordf FogCoordh EdgeFlag. EdgeFlagv. ArrayElement EvalCoord EvalPoint "
    "Material "
    "CallList End. "
    /* Of extensions. */
    "PrimitiveRestartNV VertexStream NormalStream VertexWeightf VertexWeighth Weightb Weightd Weightf "
    "Weighti "
    "Weights Weightu MatrixIndexu Tangent3 Binormal3 Variantb Variantd Variantf Varianti Variants Variantu "
    "ReplacementCodeu "};

/* These are not allowed either, but need not raise an error. */
static FunctionClass client_state_functions = {
    "EnableClientState. DisableClientState. PushClientAttrib. PopClientAttrib. ColorPointer FogCoordPointer "
    "EdgeFlagPointer IndexPointer NormalPointer TexCoordPointer SecondaryColorPointer VertexPointer "
    "VertexAttribPointer ClientActiveTexture InterleavedArrays PixelStore "};

bool allowed_inside_begin_end(FunctionId function)
{
    return functions[function].api != API_GL || class_has(&vertex_functions, function);
}

void report_inside_begin_end(Check *check)
{
    if (class_has(&client_state_functions, check->call->function)) {
        report(check, RULE_CLIENT_STATE_INSIDE_BEGIN_END,
               "client state is set between glBegin and glEnd, with undefined results");
        /* If the driver does refuse it, that is no news at glEnd. */
        check->context->core.faulted_since_begin = true;
    } else {
        report(check, RULE_INSIDE_BEGIN_END, "the call is not allowed between glBegin and glEnd");
    }
    note(check, "glBegin was call %llu", (unsigned long long)check->context->core.begun_at);
}

static void check_end(Check *check)
{
    if (!check->context->core.begun_at)
        report(check, RULE_END_WITHOUT_BEGIN, "no glBegin is open");
}

static void begin(ValidatorThread *thread, const Call *call)
{
    CoreState *core = &thread->context->core;
    core->begun_at = call->n ? call->n : 1;
    core->faulted_since_begin = core->predicted_since_begin = false;
    thread_refresh(thread);
}

void follow_begin_end(ValidatorThread *thread, const Call *call, bool fails)
{
    CoreState *core = &thread->context->core;
    if (!core->begun_at) {
        if (!fails)
            begin(thread, call);
        return;
    }
    core->faulted_since_begin |= fails && thread->faulted;
    core->predicted_since_begin |= fails;
    if (call->function == FN_glEnd) {
        thread->faulted |= core->faulted_since_begin;
        thread->predicted |= core->predicted_since_begin;
        core->begun_at = 0;
        thread_refresh(thread);
    }
}

/* The driver has accepted a glBegin that was expected to fail. */
static void apply_begin(Check *check)
{
    if (!check->context->core.begun_at)
        begin(check->draft->thread, check->call);
}

const Handler begin_end_handlers[] = {
    {FN_glBegin, NULL, apply_begin},
    {FN_glEnd, check_end},
    END_OF_HANDLERS,
};
