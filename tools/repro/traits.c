#include "tools/repro/traits.h"

#include <fnmatch.h>
#include <string.h>

#include "api/draws.h"
#include "api/payload.h"
#include "api/types.h"

/* Patterns are the shell's extended ones, on a name without its "gl". The first row that matches decides. */
static bool matches(const char *pattern, const char *name)
{
    return fnmatch(pattern, name, FNM_EXTMATCH) == 0;
}

static const struct {
    const char *pattern;
    Subject subject;
} subjects[] = {
    {"?(Get|Getn|Copy)?(Compressed)?(Multi)Tex@(Image|SubImage|Storage|Parameter|Buffer|Level)*",
     SUBJECT_TEXTURE},
    {"@(Generate?(MultiTex)Mipmap|EGLImageTarget)*", SUBJECT_TEXTURE},
    {"@(?(Get|Clear|Copy)Buffer@(Data|SubData|Storage|Par|Po|Page)|MapBuffer|UnmapBuffer|FlushMappedBuffer)*",
     SUBJECT_BUFFER},
    {"@(?(Get|Check)Framebuffer|DrawBuffer|ReadBuffer|Invalidate?(Sub)Framebuffer|DiscardFramebuffer)*",
     SUBJECT_FRAMEBUFFER},
    {"?(Get)Renderbuffer*", SUBJECT_RENDERBUFFER},
    {"@(!(Get*)Pointer*|InterleavedArrays|@(En|Dis)able@(ClientState|VertexAttribArray)*)",
     SUBJECT_VERTEX_ARRAY},
    {"@(VertexAttrib*@(Format|Binding|Divisor)|VertexBindingDivisor|BindVertexBuffer)*",
     SUBJECT_VERTEX_ARRAY},
    {"Uniform@([1-4]|Matrix|Handle)*", SUBJECT_PROGRAM},
    {"Program@(String|LocalParameter)*", SUBJECT_ASSEMBLY_PROGRAM},
};

static const struct {
    const char *pattern;
    Topic topic;
    Action action;
} topics[] = {
    {"@(Get|Is|Are|Check|Validate|Invalidate|Discard|Read?(n)Pixels|Finish|ClientWait|WaitSync|Dispatch)*"},
    {"@(Vertex?(P)[234]*|Rect*|Eval*|Bitmap*|DrawPixels|DrawTex*|CopyPixels|Blit*|Accum|Flush|*Barrier*)"},
    {"@(DebugMessage*|*Marker*|?(Un)lockArrays*|LockArrays*|ReleaseShaderCompiler)"},
    {"@(Clear|Clear@(Buffer|NamedFramebuffer)@(fv|iv|uiv|fi))", TOPIC_CLEAR},
    {"CallList?(s)", TOPIC_LIST_RUN},
    {"@(?(Client)ActiveTexture*|MatrixMode|ListBase)", TOPIC_SELECTOR},
    {"PixelStore*", TOPIC_UNPACK},
    {"@(Bind@(Attrib|FragData)Location|ShaderSource|ShaderBinary|TransformFeedbackVaryings|ProgramParameteri)"
     "*",
     TOPIC_SOURCE},
    {"Attach@(Shader|Object)*", TOPIC_SOURCE, ACTION_OPEN},
    {"Detach@(Shader|Object)*", TOPIC_SOURCE, ACTION_CLOSE},
    {"@(CompileShader|LinkProgram|ProgramBinary|SpecializeShader|CreateShaderProgram)*", TOPIC_BUILD},
    {"@(?(Program)Uniform@([1-4]|Matrix|Handle)|*BlockBinding)*", TOPIC_UNIFORM},
    {"@(Bind!(VertexBuffer*)|UseProgram|UseProgramObject*)", TOPIC_BINDING},
    {"Push*", TOPIC_STACK, ACTION_OPEN},
    {"Pop*", TOPIC_STACK, ACTION_CLOSE},
    {"Load@(Identity|*Matrix*)", TOPIC_STACK, ACTION_LOAD},
    {"@(Mult?(Transpose)Matrix|Rotate|Scale|Translate|Ortho|Frustum)*", TOPIC_STACK, ACTION_MULTIPLY},
    {"Matrix@(Load|Mult|Rotate|Scale|Translate|Ortho|Frustum|Push|Pop)*", TOPIC_CONTENT},
    {"Begin*", TOPIC_ACTIVITY, ACTION_OPEN},
    {"End*", TOPIC_ACTIVITY, ACTION_CLOSE},
    {"Map?(Named)Buffer*", TOPIC_MAPPING, ACTION_OPEN},
    {"Unmap?(Named)Buffer*", TOPIC_MAPPING, ACTION_CLOSE},
    {"@(*Sub@(Image|Data)|Clear*@(Image|Data)|FlushMapped)*", TOPIC_CONTENT},
    {"?(Named)Framebuffer@(Texture|Renderbuffer)*", TOPIC_ATTACHMENT},
    {"@(*Image[123]D|*Storage|*BufferData|*Tex?(ture)Buffer|TextureView|Generate*Mipmap|ProgramString)*",
     TOPIC_STORAGE},
};

static const char selector_names[] =
    "@(target|pname|cap|array|index|face|light|unit|texunit|attachment|location|level|coord|plane|buf|map|"
    "first|"
    "bindingindex|attribindex|shader|obj|attachedObj|uniformBlockIndex|storageBlockIndex|shadertype|stages|"
    "maskNumber|color|colorNumber|identifier|?([xyz]|write)[oO]ffset|dst[XYZ]|dstLevel)";

static uint32_t family_of(const char *name, const Traits *traits)
{
    static const char *const verbs[] = {"Enable", "Disable", "Push", "Pop", "Begin", "End"};
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strncmp(name, verbs[i], strlen(verbs[i])) == 0)
            name += strlen(verbs[i]);
    }
    if (traits->action >= ACTION_LOAD)
        name = "Matrix";
    else if (traits->action != ACTION_REPLACE && traits->topic != TOPIC_STACK &&
             traits->topic != TOPIC_ACTIVITY)
        name = "";
    uint32_t hash = 1;
    while (*name)
        hash = mix(hash, (unsigned char)*name++);
    return hash;
}

static void read_parameters(Traits *traits, FunctionId id)
{
    const Function *function = &functions[id];
    for (int i = 0; i < function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        if (!parameter->indirection && matches(selector_names, parameter->name))
            traits->selectors |= UINT32_C(1) << i;
        traits->has_locations |= parameter_slot(id, i) != SLOT_NONE;
        traits->is_foreign |= parameter->type == TYPE_HANDLE && !parameter->object;
    }
    traits->target = parameter_find(id, "target");
    traits->unit = parameter_find(id, "texunit");
    traits->creates = function_creates(id);
    traits->deletes = function_deletes(id);
}

/* The object that a function works on when it names one: its first argument, with few exceptions. */
static int named_subject(FunctionId id, const char *name, Topic topic)
{
    const Function *function = &functions[id];
    if (topic == TOPIC_BINDING || topic == TOPIC_ACTIVITY || topic == TOPIC_LIST_RUN ||
        !function->parameter_count)
        return -1;
    int index = matches("CopyImageSubData*", name)                                        ? 6
                : matches("*Copy*BufferSubData*", name) || parameter_object_varies(id, 1) ? 1
                                                                                          : 0;
    const Parameter *parameter = &function->parameters[index];
    return !parameter->indirection && (parameter->object || parameter_object_varies(id, index)) ? index : -1;
}

static Traits read_traits(FunctionId id)
{
    const char *name = functions[functions[id].canonical].name + strlen("gl");
    Traits traits = {.topic = TOPIC_SETTING};
    read_parameters(&traits, id);
    for (size_t i = COUNT_OF(topics); i-- > 0;) {
        if (matches(topics[i].pattern, name)) {
            traits.topic = topics[i].topic;
            traits.action = topics[i].action;
        }
    }
    traits.shades =
        draw_signature(id)->is_draw ||
        matches("@(Begin|End|CallList*|Rect*|EvalMesh*|Bitmap*|DrawPixels|CopyPixels|DrawTex*|Dispatch*)",
                name);
    if (draw_signature(id)->is_draw ||
        ((traits.creates >= 0 || traits.deletes >= 0) && traits.topic != TOPIC_BUILD))
        traits.topic = TOPIC_NONE;
    traits.uses_framebuffers = traits.shades || traits.topic == TOPIC_CLEAR ||
                               matches("@(Copy*@(Tex|Color|Convolution)*|Read?(n)Pixels*|Blit*|Accum)", name);

    traits.named = traits.deletes < 0 ? named_subject(id, name, traits.topic) : -1;
    for (size_t i = COUNT_OF(subjects); i-- > 0;) {
        if (matches(subjects[i].pattern, name))
            traits.subject = subjects[i].subject;
    }
    if (traits.named >= 0)
        traits.subject = SUBJECT_NAMED;
    if (traits.subject == SUBJECT_BUFFER && traits.target < 0)
        traits.target = 1; /* glCopyBufferSubData's writeTarget */
    if (traits.topic == TOPIC_MAPPING)
        traits.selectors = 0;
    traits.per_unit = matches("Tex@(Env|Gen)*", name);
    traits.family = family_of(name, &traits);
    return traits;
}

const Traits *traits_of(FunctionId function)
{
    static Traits traits[FUNCTION_COUNT];
    if (!traits[function].family) {
        traits[function] = read_traits(function);
        traits[function].family |= 1;
    }
    return &traits[function];
}
