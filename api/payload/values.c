/* How many values a parameter, a query or an evaluator has. */
#include "api/payload/rules.h"

typedef void (*GetIntegers)(GLenum, GLint *);
typedef void (*GetObjectIntegers)(GLuint, GLenum, GLint *);
typedef void (*GetIndexedIntegers)(GLuint, GLuint, GLenum, GLint *);

/* One table serves every function, since no name has two lengths. The rest have one value. */
static int fixed_value_count(GLenum pname)
{
    switch (pname) {
    case GL_MODELVIEW_MATRIX:
    case GL_PROJECTION_MATRIX:
    case GL_TEXTURE_MATRIX:
    case GL_COLOR_MATRIX:
    case GL_TRANSPOSE_MODELVIEW_MATRIX:
    case GL_TRANSPOSE_PROJECTION_MATRIX:
    case GL_TRANSPOSE_TEXTURE_MATRIX:
    case GL_TRANSPOSE_COLOR_MATRIX:
    case GL_CURRENT_MATRIX_ARB:
    case GL_TRANSPOSE_CURRENT_MATRIX_ARB:
    case GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES:
    case GL_PROJECTION_MATRIX_FLOAT_AS_INT_BITS_OES:
    case GL_TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES:
    case GL_DEVICE_UUID_EXT:
    case GL_DRIVER_UUID_EXT:
        return 16;
    case GL_PRIMITIVE_BOUNDING_BOX:
    case GL_DEVICE_LUID_EXT:
        return 8;
    case GL_COLOR:
    case GL_AMBIENT:
    case GL_DIFFUSE:
    case GL_SPECULAR:
    case GL_EMISSION:
    case GL_AMBIENT_AND_DIFFUSE:
    case GL_POSITION:
    case GL_LIGHT_MODEL_AMBIENT:
    case GL_FOG_COLOR:
    case GL_TEXTURE_ENV_COLOR:
    case GL_TEXTURE_BORDER_COLOR:
    case GL_TEXTURE_SWIZZLE_RGBA:
    case GL_TEXTURE_CROP_RECT_OES:
    case GL_OBJECT_PLANE:
    case GL_EYE_PLANE:
    case GL_CURRENT_COLOR:
    case GL_CURRENT_SECONDARY_COLOR:
    case GL_CURRENT_TEXTURE_COORDS:
    case GL_CURRENT_RASTER_COLOR:
    case GL_CURRENT_RASTER_SECONDARY_COLOR:
    case GL_CURRENT_RASTER_POSITION:
    case GL_CURRENT_RASTER_TEXTURE_COORDS:
    case GL_CURRENT_VERTEX_ATTRIB:
    case GL_ACCUM_CLEAR_VALUE:
    case GL_COLOR_CLEAR_VALUE:
    case GL_COLOR_WRITEMASK:
    case GL_BLEND_COLOR:
    case GL_RGBA_SIGNED_COMPONENTS_EXT:
    case GL_SCISSOR_BOX:
    case GL_VIEWPORT:
    case GL_WINDOW_RECTANGLE_EXT:
    case GL_MAP2_GRID_DOMAIN:
    case GL_PATCH_DEFAULT_OUTER_LEVEL:
    case GL_COLOR_TABLE_SCALE:
    case GL_COLOR_TABLE_BIAS:
    case GL_CONVOLUTION_BORDER_COLOR:
    case GL_CONVOLUTION_FILTER_SCALE:
    case GL_CONVOLUTION_FILTER_BIAS:
    case GL_CONSTANT_COLOR0_NV:
    case GL_CONSTANT_COLOR1_NV:
    case GL_CULL_MODES_NV:
    case GL_OFFSET_TEXTURE_MATRIX_NV:
    case GL_BUMP_ROT_MATRIX_ATI:
    case GL_VBO_FREE_MEMORY_ATI:
    case GL_TEXTURE_FREE_MEMORY_ATI:
    case GL_RENDERBUFFER_FREE_MEMORY_ATI:
        return 4;
    case GL_SPOT_DIRECTION:
    case GL_COLOR_INDEXES:
    case GL_CURRENT_NORMAL:
    case GL_POINT_DISTANCE_ATTENUATION:
    case GL_COMPUTE_WORK_GROUP_SIZE:
    case GL_CONST_EYE_NV:
        return 3;
    case GL_DEPTH_RANGE:
    case GL_DEPTH_BOUNDS_EXT:
    case GL_POLYGON_MODE:
    case GL_MAX_VIEWPORT_DIMS:
    case GL_VIEWPORT_BOUNDS_RANGE:
    case GL_POINT_SIZE_RANGE:
    case GL_LINE_WIDTH_RANGE:
    case GL_ALIASED_POINT_SIZE_RANGE:
    case GL_ALIASED_LINE_WIDTH_RANGE:
    case GL_MULTISAMPLE_LINE_WIDTH_RANGE:
    case GL_MAP1_GRID_DOMAIN:
    case GL_MAP2_GRID_SEGMENTS:
    case GL_PATCH_DEFAULT_INNER_LEVEL:
    case GL_SAMPLE_POSITION:
    case GL_PROGRAMMABLE_SAMPLE_LOCATION_ARB:
    case GL_CONSERVATIVE_RASTER_DILATE_RANGE_NV:
        return 2;
    default:
        return 1;
    }
}

static int64_t ask_integer(const Measurement *measurement, GLenum pname)
{
    GetIntegers get = (GetIntegers)driver_function(measurement, FN_glGetIntegerv);
    GLint value = 0;
    if (!get)
        return COUNT_UNKNOWN;
    get(pname, &value);
    return value;
}

/* Repeats a query about a part of a program, with the name that gives the length of its list. */
static int64_t ask_list_length(const Measurement *measurement, FunctionId function, GLenum pname)
{
    const Value *args = measurement->call->args;
    if (measurement->call->function != function)
        return 1;
    DriverFunction get = driver_function(measurement, function);
    GLint value = 0;
    if (!get)
        return COUNT_UNKNOWN;
    if (function == FN_glGetActiveSubroutineUniformiv)
        ((void (*)(GLuint, GLenum, GLuint, GLenum, GLint *))get)((GLuint)args[0].u, (GLenum)args[1].u,
                                                                 (GLuint)args[2].u, pname, &value);
    else
        ((GetIndexedIntegers)get)((GLuint)args[0].u, (GLuint)args[1].u, pname, &value);
    return value;
}

int64_t count_pname_values(const Measurement *measurement)
{
    GLenum pname = (GLenum)operand(measurement, 0, 0);
    if (measurement->payload->kind != PAYLOAD_OUTPUT)
        return fixed_value_count(pname);
    switch (pname) {
    case GL_COMPRESSED_TEXTURE_FORMATS:
        return ask_integer(measurement, GL_NUM_COMPRESSED_TEXTURE_FORMATS);
    case GL_PROGRAM_BINARY_FORMATS:
        return ask_integer(measurement, GL_NUM_PROGRAM_BINARY_FORMATS);
    case GL_SHADER_BINARY_FORMATS:
        return ask_integer(measurement, GL_NUM_SHADER_BINARY_FORMATS);
    case GL_SUPPORTED_MULTISAMPLE_MODES_AMD: {
        int64_t modes = ask_integer(measurement, GL_NUM_SUPPORTED_MULTISAMPLE_MODES_AMD);
        return modes > 0 ? 3 * modes : modes;
    }
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES:
        return ask_list_length(measurement, FN_glGetActiveUniformBlockiv, GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS);
    case GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES:
        return ask_list_length(measurement, FN_glGetActiveAtomicCounterBufferiv,
                               GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS);
    case GL_COMPATIBLE_SUBROUTINES:
        return ask_list_length(measurement, FN_glGetActiveSubroutineUniformiv, GL_NUM_COMPATIBLE_SUBROUTINES);
    default:
        return fixed_value_count(pname);
    }
}

static bool is_surface_map(int64_t target)
{
    return target >= GL_MAP2_COLOR_4 && target <= GL_MAP2_VERTEX_4;
}

/* GL 4.6 compatibility §21.1, table 21.1. */
static int map_components(int64_t target)
{
    static const uint8_t components[] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    uint64_t index = (uint64_t)target - (is_surface_map(target) ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
    return index < COUNT_OF(components) ? components[index] : 0;
}

int64_t count_control_points(const Measurement *measurement)
{
    int components = map_components(operand(measurement, 0, 0));
    int64_t count = components;
    for (int axis = 0; axis < 2 && components; axis++) {
        int64_t stride = operand(measurement, 1 + 2 * axis, components);
        int64_t order = operand(measurement, 2 + 2 * axis, 1);
        if (stride < components || order < 1)
            return 0;
        count = saturating_add(count, saturating_multiply(order - 1, stride));
    }
    return count;
}

int64_t count_evaluator_values(const Measurement *measurement)
{
    int64_t target = operand(measurement, 0, 0);
    int64_t query = operand(measurement, 1, 0);
    int axes = is_surface_map(target) ? 2 : 1;
    if (!map_components(target))
        return 0;
    if (query != GL_COEFF)
        return query == GL_DOMAIN ? 2 * axes : axes;
    GetObjectIntegers get = (GetObjectIntegers)driver_function(measurement, FN_glGetMapiv);
    GLint orders[2] = {1, 1};
    if (!get)
        return COUNT_UNKNOWN;
    get((GLenum)target, GL_ORDER, orders);
    return (int64_t)orders[0] * orders[1] * map_components(target);
}

int64_t count_pixel_map_values(const Measurement *measurement)
{
    int64_t map = operand(measurement, 0, 0);
    if (map < GL_PIXEL_MAP_I_TO_I || map > GL_PIXEL_MAP_A_TO_A)
        return 0;
    return ask_integer(measurement, (GLenum)(GL_PIXEL_MAP_I_TO_I_SIZE + map - GL_PIXEL_MAP_I_TO_I));
}

/* No query gives the type at a location, so this reads the uniform over a marker and sees what is left. */
int64_t count_uniform_values(const Measurement *measurement)
{
    enum { LARGEST_MATRIX = 16 };
    const uint32_t marker = 0x7FC5A5A5; /* a NaN that no arithmetic makes */
    DriverFunction get = driver_function(measurement, FN_glGetUniformfv);
    if (!get)
        return LARGEST_MATRIX;
    uint32_t values[LARGEST_MATRIX];
    for (int i = 0; i < LARGEST_MATRIX; i++)
        values[i] = marker;
    ((void (*)(GLuint, GLint, void *))get)((GLuint)operand(measurement, 0, 0),
                                           (GLint)operand(measurement, 1, 0), values);
    int count = LARGEST_MATRIX;
    while (count && values[count - 1] == marker)
        count--;
    return count;
}

int64_t count_program_characters(const Measurement *measurement)
{
    bool named = measurement->rule->operands[1] >= 0;
    DriverFunction get =
        driver_function(measurement, named ? FN_glGetNamedProgramivEXT : FN_glGetProgramivARB);
    GLenum target = (GLenum)operand(measurement, 0, 0);
    GLint length = 0;
    if (!get)
        return COUNT_UNKNOWN;
    if (named)
        ((GetIndexedIntegers)get)((GLuint)operand(measurement, 1, 0), target, GL_PROGRAM_LENGTH_ARB, &length);
    else
        ((GetObjectIntegers)get)(target, GL_PROGRAM_LENGTH_ARB, &length);
    /* Mesa terminates an empty string. */
    measurement->payload->room = (int64_t)length + 1;
    return length;
}
