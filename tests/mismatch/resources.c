/* Mistakes in blocks, counters, samplers and images. */
#include "tests/mismatch/stage.h"

#define ONE_THREAD "layout(local_size_x = 1) in;"

static void dispatch(void)
{
    glDispatchCompute(1, 1, 1);
}

/* Nothing uses the second block, which is active all the same. */
static void uniform_block_elsewhere(void)
{
    GLuint program = use_stages(PLAIN_VERTEX, "layout(std140) uniform Light { vec4 tint; };"
                                              "layout(std140, binding = 5) uniform Spare { vec4 spare; };"
                                              "out vec4 color; void main() { color = tint; }");
    glBindBufferBase(GL_UNIFORM_BUFFER, 2, new_buffer(GL_UNIFORM_BUFFER, 16, NULL));
    if (!wrong)
        glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Light"), 2);
    draw();
}

static void packed_matrix(void)
{
    use_stages(PLAIN_VERTEX, "layout(std140) uniform Turn { mat3 turn; }; out vec4 color;"
                             "void main() { color = turn[2].xyzz; }");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, new_buffer(GL_UNIFORM_BUFFER, wrong ? 36 : 48, NULL));
    draw();
}

static void storage_block_elsewhere(void)
{
    GLuint program = use_compute(ONE_THREAD "buffer Sum { uint sum; }; void main() { sum = 1u; }");
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 3, new_buffer(GL_SHADER_STORAGE_BUFFER, 4, NULL));
    if (!wrong)
        glShaderStorageBlockBinding(program, 0, 3);
    dispatch();
}

static void storage_block_short(void)
{
    use_compute(ONE_THREAD "layout(std430) buffer Data { vec3 points[2]; uint rest[]; } data;"
                           "void main() { data.points[1] = vec3(1); }");
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
                     new_buffer(GL_SHADER_STORAGE_BUFFER, wrong ? 24 : 28, NULL));
    dispatch();
}

static void storage_block_mapped(void)
{
    use_compute(ONE_THREAD "buffer Sum { uint sum; }; void main() { sum = 1u; }");
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, new_buffer(GL_SHADER_STORAGE_BUFFER, 4, NULL));
    glMapBuffer(GL_SHADER_STORAGE_BUFFER, GL_READ_ONLY);
    if (!wrong)
        glUnmapBuffer(GL_SHADER_STORAGE_BUFFER);
    dispatch();
}

static void counter_short(void)
{
    use_compute(ONE_THREAD "layout(binding = 0, offset = 4) uniform atomic_uint count;"
                           "void main() { atomicCounterIncrement(count); }");
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, new_buffer(GL_ATOMIC_COUNTER_BUFFER, wrong ? 4 : 8, NULL));
    dispatch();
}

static void sampler_in_pipeline(void)
{
    const char *vertex = "#version 430\nout gl_PerVertex { vec4 gl_Position; };" PLAIN_VERTEX;
    const char *fragment =
        "#version 430\nuniform sampler2D map; out vec4 color; void main() { color = texture(map, vec2(0)); }";
    GLuint pipeline = 0;
    glCreateProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &vertex));
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT,
                       glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &fragment));
    glBindProgramPipeline(pipeline);
    new_texture(GL_TEXTURE_2D, wrong ? GL_R32UI : GL_R32F);
    draw();
}

static GLuint use_storing(void)
{
    return use_compute(ONE_THREAD "layout(r32f, binding = 1) uniform image2D targets[2];"
                                  "void main() { imageStore(targets[1], ivec2(0), vec4(1)); }");
}

static void image_format(void)
{
    use_storing();
    GLenum format = wrong ? GL_RGBA8 : GL_R32F;
    glBindImageTexture(2, new_texture(GL_TEXTURE_2D, format), 0, GL_FALSE, 0, GL_WRITE_ONLY, format);
    dispatch();
}

static void image_elsewhere(void)
{
    GLuint program = use_storing();
    glBindImageTextures(4, 1, (const GLuint[]){new_texture(GL_TEXTURE_2D, GL_R32F)});
    if (!wrong)
        glUniform1iv(glGetUniformLocation(program, "targets"), 2, (const GLint[]){3, 4});
    dispatch();
}

static void image_read_only(void)
{
    use_storing();
    glBindImageTexture(2, new_texture(GL_TEXTURE_2D, GL_R32F), 0, GL_FALSE, 0,
                       wrong ? GL_READ_ONLY : GL_READ_WRITE, GL_R32F);
    dispatch();
}

static void image_not_layered(void)
{
    use_compute(ONE_THREAD
                "writeonly uniform image3D volume; void main() { imageStore(volume, ivec3(1), vec4(1)); }");
    glBindImageTexture(0, new_texture(GL_TEXTURE_3D, GL_R32F), 0, !wrong, 0, GL_WRITE_ONLY, GL_R32F);
    dispatch();
}

const Scene resource_scenes[] = {
    SCENE(uniform_block_elsewhere), SCENE(packed_matrix),        SCENE(storage_block_elsewhere),
    SCENE(storage_block_short),     SCENE(storage_block_mapped), SCENE(counter_short),
    SCENE(sampler_in_pipeline),     SCENE(image_format),         SCENE(image_elsewhere),
    SCENE(image_read_only),         SCENE(image_not_layered),    {0}};
