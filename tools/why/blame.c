#include "tools/why/blame.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "api/enums.h"
#include "tools/why/explanation.h"
#include "tools/why/textures.h"
#include "validators/array_names.h"

enum { MAX_UNIFORMS = 8, MAX_TEXTURES = 4 };

/* Adds "call 96 (ship.c:12)" to the notes, and the call to those at fault. */
static void cite(const Dossier *dossier, Author by)
{
    Text *notes = &dossier->said->notes;
    const SiteFact *site = origins_find(dossier->origins, by.site).site;
    explanation_blame(dossier->said, by.n);
    text_printf(notes, "call %" PRIu64, by.n);
    if (site && *site->file) {
        const char *file = path_base(site->file);
        text_add(notes, " (");
        text_add_printable(notes, file, strlen(file));
        text_printf(notes, ":%" PRId64 ")", site->line);
    }
    if (by.restored_at)
        text_printf(notes, ", and restored at call %" PRIu64, by.restored_at);
}

/* A line of `format` and then the call, if there is one. */
__attribute__((format(printf, 3, 4))) static void note_at(const Dossier *dossier, Author by,
                                                          const char *format, ...)
{
    if (!by.n)
        return;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&dossier->said->notes, format, arguments);
    va_end(arguments);
    text_add(&dossier->said->notes, " at ");
    cite(dossier, by);
    text_add(&dossier->said->notes, "\n");
}

static Piece setting(const Dossier *dossier, GLenum name)
{
    return follower_setting(dossier->follower, name, 0);
}

/* Those that one call set share a line. */
static void note_settings(const Dossier *dossier, const GLenum *names, GLuint index)
{
    Text line = {0};
    for (; *names; names++) {
        Piece piece = follower_setting(dossier->follower, *names, index);
        const char *name =
            *names == GL_POLYGON_STIPPLE_BIT ? "the pattern" : enum_name(API_GL, GROUP_NONE, *names);
        text_printf(&line, line.length ? ", %s" : "%s was set", name);
        if (piece.count) {
            text_add(&line, " to ");
            follower_describe(dossier->follower, *names, index, &line);
        }
        if (!names[1] || follower_setting(dossier->follower, names[1], index).by.n != piece.by.n) {
            note_at(dossier, piece.by, "%s", line.bytes);
            text_clear(&line);
        }
    }
    text_free(&line);
}

static void note_matrix(const Dossier *dossier, GLenum mode)
{
    const Matrix *matrix = follower_matrix(dossier->follower, mode);
    Text *notes = &dossier->said->notes;
    for (size_t i = 0; i < matrix->factor_count; i++) {
        if (!i)
            text_printf(notes, "the %s matrix comes from ",
                        mode == GL_MODELVIEW ? "modelview" : "projection");
        text_printf(notes, "%s%s at call %" PRIu64, i ? ", " : "",
                    functions[matrix->factors[i].function].name, matrix->factors[i].n);
        explanation_blame(dossier->said, matrix->factors[i].n);
    }
    text_add(notes, matrix->factor_count ? "\n" : "");
}

/* A singular matrix may be meant, as for a flat shadow, so it stands alone only where it explains the fault.
 */
static void note_matrices(const Dossier *dossier, Fault fault)
{
    Author modelview = follower_matrix(dossier->follower, GL_MODELVIEW)->ruined_by;
    Author projection = follower_matrix(dossier->follower, GL_PROJECTION)->ruined_by;
    note_at(dossier, modelview, "the modelview matrix became singular or not finite");
    note_at(dossier, projection, "the projection matrix became singular or not finite");
    if ((modelview.n || projection.n) && (fault == FAULT_NOT_NUMBERS || fault == FAULT_NO_AREA))
        return;
    note_matrix(dossier, GL_MODELVIEW);
    note_matrix(dossier, GL_PROJECTION);
}

static bool is_matrix(const Resource *uniform)
{
    return uniform->type->columns > 1;
}

static void note_uniform(const Dossier *dossier, const Program *program, const Resource *uniform)
{
    Piece piece = uniform_at(program, uniform->location);
    Text value = {0};
    bool are_zero = true, are_finite = true;
    for (int i = 0; i < piece.count; i++) {
        are_zero &= piece.numbers[i] == 0;
        are_finite &= isfinite(piece.numbers[i]) != 0;
        if (!is_matrix(uniform))
            text_printf(&value, "%s%.4g", i ? ", " : " to ", piece.numbers[i]);
    }
    if (is_matrix(uniform))
        text_add(&value, are_zero ? " to all zeros" : are_finite ? "" : " to values that are not finite");
    if (piece.by.n) {
        note_at(dossier, piece.by, "uniform %s was set%s", uniform->name, text_string(&value));
    } else {
        explanation_note(dossier->said, "uniform %s has not been set since the link at call %" PRIu64,
                         uniform->name, program->linked_at);
        if (is_matrix(uniform))
            explanation_blame(dossier->said, program->linked_at);
    }
    text_free(&value);
}

static void note_uniforms(const Dossier *dossier, const Program *program, bool matrices, bool of_positions)
{
    size_t count = 0;
    for (size_t i = 0; program && i < program->uniforms.count && count < MAX_UNIFORMS; i++) {
        const Resource *uniform = &program->uniforms.items[i];
        if (uniform->type->base < GLSL_SAMPLER && is_matrix(uniform) == matrices &&
            (!of_positions || evidence_implicates(dossier->evidence, uniform->name))) {
            note_uniform(dossier, program, uniform);
            count++;
        }
    }
}

static void note_blocks(const Dossier *dossier, const Program *program)
{
    const BufferRanges *ranges = buffer_ranges(dossier->specimen->context, GL_UNIFORM_BUFFER);
    for (size_t i = 0; i < program->blocks.count && i < MAX_UNIFORMS; i++) {
        const Resource *block = &program->blocks.items[i];
        const BufferRange *range = block->binding < ranges->count ? &ranges->items[block->binding] : NULL;
        if (range && range->buffer)
            note_at(dossier, (Author){range->bound_at}, "uniform block %s reads %s, which was bound",
                    block->name, object_text(range->buffer).text);
        else
            explanation_note(dossier->said, "uniform block %s has no buffer", block->name);
    }
}

static void note_arrays(const Dossier *dossier, bool only_disabled)
{
    const Context *context = dossier->specimen->context;
    const VertexArray *array = context->arrays.bound;
    const Program *program = program_of_stage(&context->programs, STAGE_VERTEX);
    if (!function_has(dossier->specimen->batch->first->function, FLAG_READS_ARRAYS))
        return;
    uint64_t slots = program ? program->arrays : UINT64_C(1) << ARRAY_VERTEX;
    for (; slots; slots &= slots - 1) {
        ArraySlot slot = __builtin_ctzll(slots);
        Author enabled_by = array_enabled_by(array, slot);
        if (array->enabled >> slot & 1)
            note_at(dossier, only_disabled ? (Author){0} : array_placed_by(array, slot),
                    "%s was given its data", array_text(slot).text);
        else if (enabled_by.n)
            note_at(dossier, enabled_by, "%s was disabled", array_text(slot).text);
        else
            explanation_note(dossier->said, "%s has never been enabled", array_text(slot).text);
    }
}

static void note_positions(const Dossier *dossier, Fault fault)
{
    const Geometry *geometry = &dossier->evidence->geometry;
    const Program *program = program_of_stage(&dossier->specimen->context->programs, STAGE_VERTEX);
    if (dossier->evidence->has_positions)
        explanation_note(dossier->said, "%s at (%.4g, %.4g, %.4g, %.4g) in clip coordinates",
                         geometry->is_one_point ? "every vertex is" : "the first vertex is",
                         geometry->example.x, geometry->example.y, geometry->example.z, geometry->example.w);
    note_matrices(dossier, fault);
    if (program) {
        note_uniforms(dossier, program, true, true);
        note_uniforms(dossier, program, false, true);
        note_blocks(dossier, program);
    }
    if (geometry->is_one_point || !dossier->said->call_count)
        note_arrays(dossier, false);
}

static bool mirrors(const double m[16])
{
    return m[0] * (m[5] * m[10] - m[9] * m[6]) - m[4] * (m[1] * m[10] - m[9] * m[2]) +
               m[8] * (m[1] * m[6] - m[5] * m[2]) <
           0;
}

static void note_winding(const Dossier *dossier)
{
    GLenum culled = (GLenum)setting(dossier, GL_CULL_FACE_MODE).numbers[0];
    GLenum front = (GLenum)setting(dossier, GL_FRONT_FACE).numbers[0];
    if (mirrors(follower_matrix(dossier->follower, GL_MODELVIEW)->elements)) {
        explanation_note(dossier->said, "the modelview matrix mirrors, which reverses the winding");
        note_matrix(dossier, GL_MODELVIEW);
    }
    if (culled != GL_FRONT_AND_BACK && dossier->said->cause >= CAUSE_CULLED) {
        text_clear(&dossier->said->fix);
        text_printf(&dossier->said->fix,
                    "reverse the winding with glFrontFace(%s)%s; a mirroring matrix reverses it too",
                    front == GL_CW ? "GL_CCW" : "GL_CW", culled == GL_FRONT ? ", or cull GL_BACK" : "");
    }
}

static void note_clear(const Dossier *dossier, ImageKey image, GLbitfield buffer, const char *what)
{
    Cleared cleared = clears_find(dossier->clears, image, buffer);
    if (cleared.by.n > dossier->earlier_draw) {
        note_at(dossier, cleared.by, "the %s buffer was cleared", what);
        return;
    }
    if (cleared.by.n)
        note_at(dossier, cleared.by, "the %s buffer has not been cleared in this frame, but last", what);
    else
        explanation_note(dossier->said, "the %s buffer has never been cleared", what);
    bool was_missed = cleared.missed.n > dossier->earlier_draw,
         was_stopped = was_missed && cleared.stopped_by;
    if (was_stopped) {
        note_at(dossier, cleared.missed, "%s kept it from being cleared", enum_text(cleared.stopped_by).text);
        note_at(dossier, cleared.stopped_at, "that was set");
    } else if (was_missed) {
        note_at(dossier, cleared.missed, "it is left out of the clear");
    }
    if (dossier->said->cause < (buffer == GL_DEPTH_BUFFER_BIT ? CAUSE_DEPTH : CAUSE_STENCIL))
        return;
    text_clear(&dossier->said->fix);
    text_printf(&dossier->said->fix,
                was_stopped ? "a clear obeys the masks and the scissor test: let it write the %s buffer"
                            : "clear the %s buffer at the start of each frame",
                what);
}

typedef struct Sampled {
    const Texture *textures[MAX_TEXTURES];
    size_t count;
} Sampled;

static void add_sampled(void *user, const TextureUse *use)
{
    Sampled *sampled = user;
    for (size_t i = 0; i < sampled->count; i++)
        if (sampled->textures[i] == use->texture)
            return;
    if (use->texture && use->reads && sampled->count < MAX_TEXTURES)
        sampled->textures[sampled->count++] = use->texture;
}

/* What gives the fragments their colour and alpha. */
static void note_shading(const Dossier *dossier)
{
    const Context *context = dossier->specimen->context;
    const Program *program = program_of_stage(&context->programs, STAGE_FRAGMENT);
    bool has_colors = function_has(dossier->specimen->batch->first->function, FLAG_READS_ARRAYS) &&
                      context->arrays.bound->enabled >> ARRAY_COLOR & 1;
    if (program)
        note_uniforms(dossier, program, false, false);
    else if (setting(dossier, GL_LIGHTING).numbers[0] != 0)
        note_at(dossier, setting(dossier, GL_LIGHTING).by,
                "its colour comes from GL_LIGHTING, which was enabled");
    else if (!has_colors)
        note_settings(dossier, (const GLenum[]){GL_CURRENT_COLOR, 0}, 0);
    Sampled sampled = {0};
    visit_textures(context, dossier->specimen->batch->first, add_sampled, &sampled);
    for (size_t i = 0; i < sampled.count; i++)
        explanation_note(dossier->said, "it samples %s", object_text(sampled.textures[i]).text);
}

static void note_particulars(const Dossier *dossier, Fault fault)
{
    const Context *context = dossier->specimen->context;
    const Canvas *canvas = dossier->specimen->canvas;
    Cause cause = fault_info(fault).cause;
    if (fault == FAULT_CONDITION) {
        note_at(dossier, (Author){context->queries.conditional_since}, "it was begun");
    } else if (fault == FAULT_NO_PRIMITIVE && dossier->specimen->batch->primitives.count) {
        note_arrays(dossier, true);
    } else if (cause == CAUSE_DEGENERATE || fault == FAULT_OUTSIDE) {
        note_positions(dossier, fault);
    } else if (cause == CAUSE_CLIPPED && fault != FAULT_RASTER_POSITION) {
        note_at(dossier, follower_clip_plane(dossier->follower, fault - FAULT_CLIP_PLANE).by,
                "the plane was set");
    } else if (fault == FAULT_VIEWPORT || fault == FAULT_SCISSOR) {
        explanation_note(dossier->said, "the framebuffer is %dx%d", canvas->bounds.width,
                         canvas->bounds.height);
    } else if (fault == FAULT_CULLING) {
        note_winding(dossier);
    } else if (fault == FAULT_STENCIL) {
        if (!explanation_blames(dossier->said, setting(dossier, GL_STENCIL_BACK_FUNC).by.n))
            note_settings(dossier, (const GLenum[]){GL_STENCIL_BACK_FUNC, GL_STENCIL_BACK_REF, 0}, 1);
        note_clear(dossier, canvas->stencil, GL_STENCIL_BUFFER_BIT, "stencil");
    } else if (fault == FAULT_DEPTH) {
        note_clear(dossier, canvas->depth, GL_DEPTH_BUFFER_BIT, "depth");
    } else if (fault == FAULT_DRAW_BUFFERS) {
        note_at(dossier, draw_buffers_chosen_by(context->framebuffer.draw), "the draw buffers were chosen");
        note_at(dossier, (Author){context->framebuffer.draw_bound_at}, "%s was bound",
                object_text(context->framebuffer.draw).text);
    } else if (fault == FAULT_SHADER || fault == FAULT_ALPHA_TEST || fault == FAULT_BLENDING ||
               fault == FAULT_SAME_COLOR) {
        note_shading(dossier);
    }
}

void blame_fault(const Dossier *dossier, Fault fault)
{
    FaultInfo info = fault_info(fault);
    const Canvas *canvas = dossier->specimen->canvas;
    GLuint index = info.cause >= CAUSE_MASKED && canvas->color_count ? canvas->colors[0].index : 0;
    if (info.capability)
        note_at(dossier, follower_setting(dossier->follower, info.capability, index).by, "%s was enabled",
                enum_name(API_GL, GROUP_EnableCap, info.capability));
    note_settings(dossier, info.settings, index);
    note_particulars(dossier, fault);
}
