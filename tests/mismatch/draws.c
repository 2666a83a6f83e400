/* Mistakes in attributes, outputs, uniforms and links. */
#include <fenv.h>
#include <math.h>
#include <sys/mman.h>

#include "tests/mismatch/stage.h"

#define TURNED_VERTEX                                                                                        \
    "layout(location = 0) in vec4 p; uniform mat2 turn; void main() { gl_Position.xy = turn * p.xy; }"
#define TWO_ATTRIBUTES "in vec4 p; in vec4 q; void main() { gl_Position = p + q; }"

static void integer_attribute(void)
{
    use_stages("layout(location = 0) in ivec2 p; void main() { gl_Position = vec4(p, 0, 1); }",
               WHITE_FRAGMENT);
    if (!wrong)
        glVertexAttribIPointer(0, 2, GL_INT, 0, NULL);
    draw();
}

static void leftover_divisor(void)
{
    glVertexAttribDivisor(0, 1);
    use_stages(wrong ? PLAIN_VERTEX
                     : "layout(location = 0) in vec4 p; void main() { gl_Position = p * gl_VertexID; }",
               WHITE_FRAGMENT);
    draw();
}

static void *page_of_zeros(void)
{
    enum { PAGE = 1 << 16 };
    void *page = mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (wrong)
        mprotect(page, PAGE, PROT_NONE);
    return page;
}

static void unreadable_vertices(void)
{
    use_stages(PLAIN_VERTEX, WHITE_FRAGMENT);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, page_of_zeros());
    draw();
}

static void unreadable_indices(void)
{
    use_stages(PLAIN_VERTEX, WHITE_FRAGMENT);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, page_of_zeros());
}

static void second_output(void)
{
    draw_into(GL_RGBA8, 2);
    use_stages(PLAIN_VERTEX, wrong ? WHITE_FRAGMENT
                                   : "out vec4 colors[2]; void main() { colors[0] = colors[1] = vec4(1); }");
    draw();
}

static void unassigned_output(void)
{
    draw_into(GL_RGBA8, 2);
    use_stages(PLAIN_VERTEX, "layout(location = 0) out vec4 color; layout(location = 1) out vec4 glow;"
                             "void main() { color = vec4(1); }");
    glColorMaski(1, wrong, wrong, wrong, wrong);
    draw();
}

/* gl_FragColor goes to every draw buffer, and gl_FragData[0] only to the first. */
static void fragment_data(void)
{
    const char *source =
        wrong ? "void main() { gl_FragData[0] = vec4(1); }" : "void main() { gl_FragColor = vec4(1); }";
    draw_into(GL_RGBA8, 2);
    glUseProgram(glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &source));
    draw();
}

static void integer_target(void)
{
    draw_into(GL_R32UI, 1);
    use_stages(PLAIN_VERTEX, wrong ? WHITE_FRAGMENT : "out uint id; void main() { id = 1u; }");
    draw();
}

static void late_binding(void)
{
    GLuint program = use_stages(TWO_ATTRIBUTES, WHITE_FRAGMENT);
    glBindAttribLocation(program, 0, "q");
    glBindAttribLocation(program, 1, "p");
    if (!wrong)
        glLinkProgram(program);
    draw();
}

static void other_programs_location(void)
{
    GLuint first =
        use_stages(PLAIN_VERTEX, "uniform vec4 tint; out vec4 color; void main() { color = tint; }");
    GLint tint = glGetUniformLocation(first, "tint");
    GLuint second =
        use_stages(PLAIN_VERTEX, "uniform vec4 fog; out vec4 color; void main() { color = fog; }");
    glUniform4f(wrong ? tint : glGetUniformLocation(second, "fog"), 1, 1, 1, 1);
    draw();
}

static void relinked(void)
{
    GLuint program =
        use_stages(PLAIN_VERTEX, "uniform vec4 tint; out vec4 color; void main() { color = tint; }");
    glUniform4f(glGetUniformLocation(program, "tint"), 1, 1, 1, 1);
    glLinkProgram(program);
    if (!wrong)
        glUniform4f(glGetUniformLocation(program, "tint"), 1, 1, 1, 1);
    draw();
}

/* The last call takes the short way of those that have passed before. */
static void later_matrix(void)
{
    GLuint program = use_stages(TURNED_VERTEX, WHITE_FRAGMENT);
    GLint turn = glGetUniformLocation(program, "turn");
    for (int frame = 0; frame < 4; frame++, swap())
        glUniformMatrix2fv(turn, 1, GL_FALSE, (const float[]){1, 0, 0, wrong && frame == 3 ? NAN : 1});
}

/* Programs that trap invalid operations fill what they have not set with signalling NaN. */
static void trapped_matrix(void)
{
    static const float matrices[2][4] = {{1, 0, 0, 1}, {1, 0, 0, __builtin_nansf("")}};
    GLuint program = use_stages(TURNED_VERTEX, WHITE_FRAGMENT);
    GLint turn = glGetUniformLocation(program, "turn");
    feenableexcept(FE_INVALID);
    glUniformMatrix2fv(turn, 1, GL_FALSE, matrices[0]);
    glUniformMatrix2fv(turn, 1, GL_FALSE, matrices[wrong]);
    fedisableexcept(FE_INVALID);
}

static void fixed_matrix(void)
{
    glMultMatrixd((const double[16]){wrong ? NAN : 1, [5] = 1, [10] = 1, [15] = 1});
}

const Scene draw_scenes[] = {
    SCENE(integer_attribute),       SCENE(leftover_divisor), SCENE(unreadable_vertices),
    SCENE(unreadable_indices),      SCENE(second_output),    SCENE(unassigned_output),
    SCENE(fragment_data),           SCENE(integer_target),   SCENE(late_binding),
    SCENE(other_programs_location), SCENE(relinked),         SCENE(later_matrix),
    SCENE(trapped_matrix),          SCENE(fixed_matrix),     {0}};
