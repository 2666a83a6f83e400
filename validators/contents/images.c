/* The calls that go straight to a texture's or a renderbuffer's pixels, without a framebuffer. */
#include "validators/contents/handlers.h"
#include "validators/contents/reading.h"
#include "validators/image/calls.h"
#include "validators/subject.h"

static Part part_in_region(Part part, Region region)
{
    bool rows_are_layers = part.texture && part.texture->shape->kind == TEXTURE_1D_ARRAY;
    part.area =
        area_at(region.x, rows_are_layers ? 0 : region.y, region.width, rows_are_layers ? 1 : region.height);
    part.first_layer = rows_are_layers ? region.y : region.z;
    part.layers = rows_are_layers ? region.height : region.depth;
    return part;
}

/* A part of no image when the call addresses none. */
static Part addressed_part(const Check *check)
{
    Destination place = destination_of(check, USE_EDIT);
    Part part = whole_level(place.texture, place.level);
    if (has_arg(check, ARG_xoffset))
        part = part_in_region(part, read_region(check));
    if (is_cube_face(place.target)) {
        part.first_layer = place.face;
        part.layers = 1;
    }
    return part;
}

static Part copied_part(const Check *check, bool is_source)
{
    GLuint name = arg_uint(check, is_source ? ARG_srcName : ARG_dstName);
    Part part = {.level = arg_int(check, is_source ? ARG_srcLevel : ARG_dstLevel)};
    if (arg_uint(check, is_source ? ARG_srcTarget : ARG_dstTarget) == GL_RENDERBUFFER)
        part.renderbuffer = object_find(check->context, OBJECT_RENDERBUFFER, name);
    else
        part.texture = object_find(check->context, OBJECT_TEXTURE, name);
    Region region = read_region(check);
    region.x = arg_int(check, is_source ? ARG_srcX : ARG_dstX);
    region.y = arg_int(check, is_source ? ARG_srcY : ARG_dstY);
    region.z = arg_int(check, is_source ? ARG_srcZ : ARG_dstZ);
    return part_in_region(part, region);
}

static void write_aspects(Part part)
{
    part_write(&part);
    part.aspect = ASPECT_STENCIL;
    part_write(&part);
}

static void lose_aspects(const Check *check, Part part, Loss loss)
{
    part_lose(&part, loss, check->call->n);
    part.aspect = ASPECT_STENCIL;
    part_lose(&part, loss, check->call->n);
}

/* Programs generate mipmaps of an undefined image just to allocate them, so that alone is no mistake. */
static void generate_levels(const Check *check, Texture *texture)
{
    int base = texture_base_level(texture);
    Part source = whole_level(texture, base);
    bool is_undefined = part_definedness(&source) == PART_UNDEFINED;
    for (int level = texture_last_level(texture); level > base; level--) {
        if (is_undefined)
            lose_aspects(check, whole_level(texture, level), LOSS_GENERATED);
        else
            write_aspects(whole_level(texture, level));
    }
}

/* GL 4.6 compatibility §8.14.5. */
static void follow_automatic_mipmaps(const Check *check, const Part *part)
{
    if (part->texture && part->texture->settings.values[SETTING_GENERATE_MIPMAP] &&
        part->level == texture_base_level(part->texture))
        generate_levels(check, part->texture);
}

static void apply_store(Check *check)
{
    Part part = has_arg(check, ARG_dstName) ? copied_part(check, false) : addressed_part(check);
    write_aspects(part);
    follow_automatic_mipmaps(check, &part);
}

/* A display list has taken its pixels from the buffer that was bound when it was compiled. */
static bool gives_pixels(const Check *check)
{
    return function_has(check->call->function, FLAG_READS_FRAMEBUFFER) ||
           (has_arg(check, ARG_data) && (arg(check, ARG_data).u || check->in_list ||
                                         buffer_bound(check->context, GL_PIXEL_UNPACK_BUFFER)));
}

/* GL 4.6 core §8.5.3 and §8.19. */
static void apply_allocate(Check *check)
{
    Part part = addressed_part(check);
    if (!part.texture || part.texture->shape->kind == TEXTURE_BUFFER)
        return;
    if (gives_pixels(check)) {
        write_aspects(part);
    } else if (has_arg(check, ARG_level)) {
        lose_aspects(check, part, LOSS_ALLOCATED);
    } else {
        for (int level = 0; texture_image(part.texture, 0, level)->defined; level++)
            lose_aspects(check, whole_level(part.texture, level), LOSS_ALLOCATED);
    }
    follow_automatic_mipmaps(check, &part);
}

/* GL 4.6 core §9.2.4. */
static void apply_allocate_renderbuffer(Check *check)
{
    lose_aspects(check, (Part){.renderbuffer = call_subject(check->context, check->call), .area = EVERYWHERE},
                 LOSS_ALLOCATED);
}

static void apply_generate(Check *check)
{
    Texture *texture = call_subject(check->context, check->call);
    if (texture)
        generate_levels(check, texture);
}

/* GL 4.6 core §8.20. */
static void apply_invalidate(Check *check)
{
    Part part = addressed_part(check);
    if (part.layers || !has_arg(check, ARG_xoffset))
        lose_aspects(check, part, LOSS_INVALIDATED);
}

static void check_read(Check *check)
{
    if (has_error(check))
        return;
    bool copies = has_arg(check, ARG_srcName);
    Part part = copies ? copied_part(check, true) : addressed_part(check);
    const Format *format =
        attachment_image(&(Attachment){part.texture, part.renderbuffer, .level = part.level})->format;
    /* Of depth and stencil, the program may want either. */
    if (format && !format_has_stencil(format) && arg_or(check, ARG_depth, 1) > 0)
        check_defined(check, &part, copies ? "copied" : "read");
}

static bool allocates(FunctionId function)
{
    return function_is(function, EFFECT_ALLOCATE, OBJECT_TEXTURE);
}

static bool allocates_renderbuffer(FunctionId function)
{
    return function_is(function, EFFECT_ALLOCATE, OBJECT_RENDERBUFFER);
}

static bool stores(FunctionId function)
{
    return function_is(function, EFFECT_STORE, OBJECT_TEXTURE);
}

static bool generates(FunctionId function)
{
    return function_is(function, EFFECT_MIPMAP, OBJECT_TEXTURE);
}

static bool reads_back(FunctionId function)
{
    return function_is(function, EFFECT_QUERY, OBJECT_TEXTURE) && function_has(function, FLAG_READS_BACK);
}

/* A write that the driver refuses has its finding already, and counts as done so that no second one follows.
 */
const Handler image_content_handlers[] = {
    {.serves = allocates, .apply = apply_allocate},
    {.serves = allocates_renderbuffer, .apply = apply_allocate_renderbuffer},
    {.serves = stores, .apply = apply_store, .partial = true},
    {.serves = generates, .apply = apply_generate, .partial = true},
    {FOR(FN_glCopyImageSubData, FN_glCopyImageSubDataNV), check_read, apply_store, .partial = true},
    {FOR(FN_glInvalidateTexImage, FN_glInvalidateTexSubImage), NULL, apply_invalidate},
    {.serves = reads_back, .check = check_read},
    {0},
};
