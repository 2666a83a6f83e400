/* glPixelStore and glPixelTransfer. */
#include <stddef.h>

#include "validators/pixel/transfer.h"

static const Feature everywhere = {.gl = 10, .es = 10};
static const Feature desktop = {.gl = 10};
static const Feature unpack_subimage = {.gl = 10, .es = 30, .extensions = {EXTENSION_EXT_unpack_subimage}};
static const Feature pack_subimage = {.gl = 10, .es = 30, .extensions = {EXTENSION_NV_pack_subimage}};
static const Feature unpack_volume = {.gl = 12, .es = 30, .extensions = {EXTENSION_EXT_texture3D}};
static const Feature pack_volume = {.gl = 12, .extensions = {EXTENSION_EXT_texture3D}};
static const Feature blocks = {.gl = 42, .extensions = {EXTENSION_ARB_compressed_texture_pixel_storage}};
static const Feature imaging = {.legacy = true, .extensions = {EXTENSION_ARB_imaging}};

typedef enum Kind { KIND_ALIGNMENT, KIND_COUNT, KIND_BOOLEAN } Kind;

typedef struct StoreParameter {
    GLenum name;
    Kind kind;
    const Feature *feature;
    size_t value;  /* where in PixelState */
    size_t set_at; /* likewise, or 0 */
} StoreParameter;

#define AT(member) offsetof(PixelState, member)

/* GL 4.6 compatibility tables 8.1 and 18.1. */
static const StoreParameter store_parameters[] = {
    {GL_UNPACK_ALIGNMENT, KIND_ALIGNMENT, &everywhere, AT(unpack.store.alignment), AT(unpack.alignment_at)},
    {GL_UNPACK_ROW_LENGTH, KIND_COUNT, &unpack_subimage, AT(unpack.store.row_length),
     AT(unpack.row_length_at)},
    {GL_UNPACK_SKIP_PIXELS, KIND_COUNT, &unpack_subimage, AT(unpack.store.skip_pixels), AT(unpack.skip_at)},
    {GL_UNPACK_SKIP_ROWS, KIND_COUNT, &unpack_subimage, AT(unpack.store.skip_rows), AT(unpack.skip_at)},
    {GL_UNPACK_IMAGE_HEIGHT, KIND_COUNT, &unpack_volume, AT(unpack.store.image_height),
     AT(unpack.image_height_at)},
    {GL_UNPACK_SKIP_IMAGES, KIND_COUNT, &unpack_volume, AT(unpack.store.skip_images), AT(unpack.skip_at)},
    {GL_UNPACK_SWAP_BYTES, KIND_BOOLEAN, &desktop, AT(unpack.store.swap_bytes)},
    {GL_UNPACK_LSB_FIRST, KIND_BOOLEAN, &desktop, AT(unpack.store.lsb_first)},
    {GL_UNPACK_COMPRESSED_BLOCK_WIDTH, KIND_COUNT, &blocks, AT(unpack.store.block_width)},
    {GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, KIND_COUNT, &blocks, AT(unpack.store.block_height)},
    {GL_UNPACK_COMPRESSED_BLOCK_DEPTH, KIND_COUNT, &blocks, AT(unpack.store.block_depth)},
    {GL_UNPACK_COMPRESSED_BLOCK_SIZE, KIND_COUNT, &blocks, AT(unpack.store.block_size)},
    {GL_PACK_ALIGNMENT, KIND_ALIGNMENT, &everywhere, AT(pack.store.alignment), AT(pack.alignment_at)},
    {GL_PACK_ROW_LENGTH, KIND_COUNT, &pack_subimage, AT(pack.store.row_length), AT(pack.row_length_at)},
    {GL_PACK_SKIP_PIXELS, KIND_COUNT, &pack_subimage, AT(pack.store.skip_pixels), AT(pack.skip_at)},
    {GL_PACK_SKIP_ROWS, KIND_COUNT, &pack_subimage, AT(pack.store.skip_rows), AT(pack.skip_at)},
    {GL_PACK_IMAGE_HEIGHT, KIND_COUNT, &pack_volume, AT(pack.store.image_height), AT(pack.image_height_at)},
    {GL_PACK_SKIP_IMAGES, KIND_COUNT, &pack_volume, AT(pack.store.skip_images), AT(pack.skip_at)},
    {GL_PACK_SWAP_BYTES, KIND_BOOLEAN, &desktop, AT(pack.store.swap_bytes)},
    {GL_PACK_LSB_FIRST, KIND_BOOLEAN, &desktop, AT(pack.store.lsb_first)},
    {GL_PACK_COMPRESSED_BLOCK_WIDTH, KIND_COUNT, &blocks, AT(pack.store.block_width)},
    {GL_PACK_COMPRESSED_BLOCK_HEIGHT, KIND_COUNT, &blocks, AT(pack.store.block_height)},
    {GL_PACK_COMPRESSED_BLOCK_DEPTH, KIND_COUNT, &blocks, AT(pack.store.block_depth)},
    {GL_PACK_COMPRESSED_BLOCK_SIZE, KIND_COUNT, &blocks, AT(pack.store.block_size)},
};

static const StoreParameter *find_parameter(GLenum name)
{
    for (size_t i = 0; i < COUNT_OF(store_parameters); i++)
        if (store_parameters[i].name == name)
            return &store_parameters[i];
    return NULL;
}

/* GL 4.6 compatibility §8.4.1: a float is true unless it is zero, and is otherwise rounded to the nearest
 * integer. */
static GLint store_value(const Check *check, Kind kind)
{
    if (check->call->function != FN_glPixelStoref)
        return arg_int(check, ARG_param);
    double value = arg(check, ARG_param).f;
    if (kind == KIND_BOOLEAN)
        return value != 0;
    return value >= INT32_MAX  ? INT32_MAX
           : value > INT32_MIN ? (GLint)(value + (value < 0 ? -0.5 : 0.5))
                               : INT32_MIN;
}

/* Extensions add parameters that do not move an image's bytes, such as GL_PACK_INVERT_MESA. */
static bool is_extension_parameter(const Target *target, GLenum name)
{
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, name, &count);
    for (size_t i = 0; i < count; i++)
        if ((strncmp(names[i].name, "GL_PACK_", strlen("GL_PACK_")) == 0 ||
             strncmp(names[i].name, "GL_UNPACK_", strlen("GL_UNPACK_")) == 0) &&
            target_provides(target, &names[i].availability))
            return true;
    return false;
}

static void check_pixel_store(Check *check)
{
    GLenum name = arg_uint(check, ARG_pname);
    const StoreParameter *parameter = find_parameter(name);
    if (parameter ? !has(check, parameter->feature) : !is_extension_parameter(check->target, name))
        report(check, RULE_PIXEL_STORE_NAME, "%s is not a pixel-store parameter of %s", enum_text(name).text,
               check->target->name);
    if (!parameter)
        return;
    GLint value = store_value(check, parameter->kind);
    if (parameter->kind == KIND_ALIGNMENT && value != 1 && value != 2 && value != 4 && value != 8)
        report(check, RULE_PIXEL_STORE_VALUE, "%s %d is not 1, 2, 4 or 8", enum_text(name).text, value);
    if (parameter->kind == KIND_COUNT && value < 0)
        report(check, RULE_PIXEL_STORE_VALUE, "%s %d is negative", enum_text(name).text, value);
}

static void apply_pixel_store(Check *check)
{
    const StoreParameter *parameter = find_parameter(arg_uint(check, ARG_pname));
    if (!parameter)
        return;
    char *state = (char *)&check->context->pixel;
    GLint value = store_value(check, parameter->kind);
    if (parameter->kind == KIND_BOOLEAN)
        *(bool *)(state + parameter->value) = value != 0;
    else
        *(int32_t *)(state + parameter->value) = value < 0 ? 0 : value;
    if (parameter->set_at)
        *(uint64_t *)(state + parameter->set_at) = check->call->n;
}

/* GL 4.6 compatibility table 8.2. */
static void check_pixel_transfer(Check *check)
{
    GLenum name = arg_uint(check, ARG_pname);
    bool basic = name >= GL_MAP_COLOR && name <= GL_DEPTH_BIAS && name != GL_ZOOM_X && name != GL_ZOOM_Y;
    bool of_imaging = (name >= GL_POST_CONVOLUTION_RED_SCALE && name <= GL_POST_CONVOLUTION_ALPHA_BIAS) ||
                      (name >= GL_POST_COLOR_MATRIX_RED_SCALE && name <= GL_POST_COLOR_MATRIX_ALPHA_BIAS);
    if (!basic && !(of_imaging && has(check, &imaging)))
        report(check, RULE_PIXEL_TRANSFER_NAME, "%s is not a pixel-transfer parameter of %s",
               enum_text(name).text, check->target->name);
}

static void create(Context *context)
{
    context->pixel.pack = context->pixel.unpack = (PixelSide){.store = PIXEL_STORE_DEFAULT};
}

static void apply_default(Check *check)
{
    if (arg_uint(check, ARG_mask) & GL_CLIENT_PIXEL_STORE_BIT)
        create(check->context);
}

static void apply_push(Check *check)
{
    if (arg_uint(check, ARG_mask) & GL_CLIENT_PIXEL_STORE_BIT)
        *(PixelState *)attrib_save(check, ATTRIB_PIXEL, sizeof(PixelState), NULL) = check->context->pixel;
    if (check->call->function == FN_glPushClientAttribDefaultEXT)
        apply_default(check);
}

static void apply_pop(Check *check)
{
    const PixelState *saved = attrib_saved(check, ATTRIB_PIXEL, NULL);
    if (saved) {
        check->context->pixel.pack = saved->pack;
        check->context->pixel.unpack = saved->unpack;
    }
}

static void take_fact(Check *check, const Fact *fact)
{
    PixelState *pixel = &check->context->pixel;
    if (fact->kind == FACT_MEMORY) {
        pixel->has_evidence = true;
        pixel->evidence = fact->memory;
        pixel->evidence_used_at = 0;
    }
}

static const Handler handlers[] = {
    {FOR(FN_glPixelStorei, FN_glPixelStoref), check_pixel_store, apply_pixel_store},
    {FOR(FN_glPixelTransferi, FN_glPixelTransferf), check_pixel_transfer},
    {FOR(FN_glPushClientAttrib, FN_glPushClientAttribDefaultEXT), NULL, apply_push},
    {FOR(FN_glClientAttribDefaultEXT), NULL, apply_default},
    {FOR(FN_glPopClientAttrib), NULL, apply_pop},
    {0},
};

const Family pixel_family = {(const Handler *const[]){handlers, pixel_map_handlers, NULL}, create, NULL,
                             take_fact};
